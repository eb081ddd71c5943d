"""How a solid gear answers loads anywhere on one flank: all that the 3D mesh cycle needs of it.

A load at any roll is interpolated between a few smooth strips of pressure that run along the helix.
The strips give the compliance of everything but the metal next to the contact. That local part is
plane strain, so it is what the plane model's compliance has over that of the same strips.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from fea.contact.influence import Influence
from fea.solid.face import Face
from fea.solid.prism import fitted
from fea.solid.section import Section
from fea.solid.tooth import SolidModel
from geometry.plane import Floats
from geometry.profile import DRIVE

STRIPS = 16
_ACROSS_STRIP = np.linspace(-1, 1, 41)[1:-1]
_FITTED_LOADS = 4


class SolidFlank:
    """A gear's `plane` strain response, its `face`, and the heights of its `stations`.

    A load is a force along the flank's normal, measured by its part in the transverse plane. With
    `sliding`, friction's direction is a second family of strips.
    """

    def __init__(
        self,
        solid: SolidModel,
        plane: Influence,
        face: Face,
        stations: Floats,
        sliding: bool,
        residual: float,
        report: Callable[[float], None],
    ) -> None:
        self.solid, self.plane, self.residual = solid, plane, residual
        self.section = Section(plane.mesh, solid.twist, solid.model.material.poisson)
        self._stations, self._families = face.shapes(stations)[0], 1 + sliding
        tip, foot = solid.model.profile.span("flank", DRIVE)
        steps = (
            np.cos(np.linspace(np.pi, 0, STRIPS + 2)[1:-1]) + np.linspace(-1, 1, STRIPS + 2)[1:-1]
        )
        centres = (tip + foot) / 2 + (foot - tip) / 4 * steps
        room = np.minimum(centres - tip, foot - centres)
        self._places = centres[:, None] + np.outer(
            np.minimum(1.3 * np.gradient(centres), room), _ACROSS_STRIP
        )
        self._weights = CubicSpline(centres, np.eye(STRIPS))
        self._strips = self._strip_loads(self.section, 0)[:, : STRIPS * self._families]
        self.prism, self.before = fitted(
            self.section, face, self._strips, self._trial_loads(face), residual, report, seeded=True
        )

    def _strip_loads(self, section: Section, tooth: int) -> Floats:
        """(3 n, 2 STRIPS): the normal family, then friction's."""
        pressure = np.cos(np.pi / 2 * _ACROSS_STRIP) ** 2
        each = np.kron(np.eye(STRIPS), pressure[:, None] / pressure.sum())
        return np.hstack([part @ each for part in section.flank_loads(self._places.ravel(), tooth)])

    def _trial_loads(self, face: Face) -> Floats:
        """Random loads, smooth and rough, that call for every field that a real one may need."""
        size = face.size, len(self._strips.T), _FITTED_LOADS
        draws = np.random.default_rng(0).normal(size=size)
        draws[:, STRIPS:] *= 0.3  # friction is the smaller force
        if not self.solid.lean:  # then the fields keep a spur gear's symmetry about mid-face
            draws += draws[::-1]
        z, widths = face.gauss(face.order + 1)
        values = face.shapes(z)[0] * widths
        draws *= np.sqrt(values.sum(1))[:, None, None]
        for index, length in enumerate((1.0, 4.0)):
            smooth = values @ np.exp(-((np.subtract.outer(z, z) / length) ** 2)) @ values.T
            draws[..., index] = smooth @ draws[..., index]
        return draws

    def weights(self, roll: Floats, friction: Floats) -> Floats:
        """(p, strips): each unit load as a sum of the strips."""
        normal = self._weights(self.plane.place(roll))
        return np.hstack([normal, friction[:, None] * normal][: self._families])

    @cached_property
    def flexibility(self) -> dict[int, Floats]:
        """For each tooth, (station, strip, station, strip): its approach per load on tooth 0."""
        body, prism, count = self.solid.model.body, self.prism, len(self._stations.T)
        teeth = [k for k in body.tooth_numbers() if body.whole or abs(k) < body.segment_teeth // 2]
        felt = np.array(
            [self._strip_loads(self.section, k)[:, :STRIPS].T @ prism.fields for k in teeth]
        )
        found = np.empty((len(teeth), count, STRIPS, count, len(self._strips.T)), np.float32)
        for index, strip in enumerate(self._strips.T @ prism.fields):
            u = prism.solve(np.eye(prism.face.size)[:, None] * strip[:, None])
            moved = np.tensordot(self._stations, felt.reshape(-1, len(strip)) @ u, (0, 0))
            moved = (moved @ self._stations).reshape(count, len(teeth), STRIPS, count)
            found[..., index] = moved.swapaxes(0, 1)
        return dict(zip(teeth, found, strict=True))

    @cached_property
    def local_compliance(self) -> Callable[[Floats], Floats]:
        """At each `s`: E times the approach that the strips leave out, per unit line load."""
        plane, flat = self.plane, Section(self.plane.mesh, 0.0, self.section.poisson)
        strips = self._strip_loads(flat, 0)[:, :STRIPS].reshape(-1, 3, STRIPS)[:, :2]
        resolved = np.einsum("naj,nak->jk", strips, plane.system.solve(strips))
        s = np.linspace(*self.solid.model.profile.span("flank", DRIVE), 300)
        weights = self._weights(s)
        left_out = plane.compliance_at(s, 0 * s) - ((weights @ resolved) * weights).sum(1)
        return lambda places: np.interp(places, s, left_out)

    def loads(self, amounts: Floats) -> Floats:
        """For `prism.solve`, from the strips' loads (station, strip, k) on tooth 0."""
        return self.prism.project(self._strips, np.tensordot(self._stations, amounts, 1))

    @cached_property
    def root_places(self) -> tuple[Floats, NDArray[np.bool_]]:
        """Places `s` along both roots of tooth 0, and which are on the drive side."""
        s, on_drive = self.plane.root_places()
        kept = np.arange(len(s)) % np.where(on_drive, 2, 4) == 0  # tension needs the finer search
        return s[kept], on_drive[kept]

    @cached_property
    def root_fields(self) -> dict[int, Floats]:
        """For each tooth with free roots, `Section.surface_stress` there: a column a field."""
        length, s, fields = self.solid.model.profile.length, self.root_places[0], self.prism.fields
        found = {k: self.section.surface_stress(s + k * length, fields) for k in self.flexibility}
        return {
            k: np.ascontiguousarray(v.reshape(-1, fields.shape[1]), np.float32)
            for k, v in found.items()
        }
