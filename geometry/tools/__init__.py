"""The ways to cut a root, one file each. Each gives the `Fillet` below an involute."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from geometry.plane import Floats


class Fillet(ABC):
    """On the +x half of a tooth, in modules and radians.

    Its parameter `t` runs from 0 at the root circle to `end`, where the tool's tip leaves off.
    """

    @property
    @abstractmethod
    def end(self) -> float: ...

    @property
    @abstractmethod
    def undercut(self) -> bool:
        """Whether it cuts into the involute, instead of meeting it at `end`."""

    @abstractmethod
    def at(self, t: Any) -> tuple[Any, Any, Any]:
        """x, y and the tangent's angle to the tooth axis, for a number or an array `t`."""

    @abstractmethod
    def radius(self, t: float) -> float:
        """The radius of curvature; negative where the fillet has turned convex."""

    def points(self, t: Floats) -> Floats:
        return np.stack(self.at(t)[:2], -1)
