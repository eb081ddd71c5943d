"""Draw one pitch of a circular-arc crown tooth, of the kind that drives sugar-mill rolls.

python examples/crown.py examples/crown.dxf
toothstress analyze --outline examples/crown.dxf --teeth 17 --module 50 --load-at 450
"""

import sys

import ezdxf
import numpy as np

TEETH, TIP, ROOT = 17, 480.0, 365.0  # mm
FLANK_RADIUS, FLANK_CENTRE = 150.0, np.array([-107.0, 385.0])
SPACE = np.array([np.sin(np.pi / TEETH), np.cos(np.pi / TEETH)])  # toward the middle of the space

# One round root touches the root circle and both flanks: |(ROOT + r) SPACE - centre| = flank + r.
gap = ROOT * SPACE - FLANK_CENTRE
radius = (gap @ gap - FLANK_RADIUS**2) / (2 * (FLANK_RADIUS - gap @ SPACE))
root_centre = (ROOT + radius) * SPACE
joint = FLANK_CENTRE + (root_centre - FLANK_CENTRE) * FLANK_RADIUS / (FLANK_RADIUS + radius)
reach = np.hypot(*FLANK_CENTRE)
swing = np.arccos((TIP**2 + reach**2 - FLANK_RADIUS**2) / (2 * TIP * reach))
corner_angle = np.arctan2(*FLANK_CENTRE) + swing
corner = TIP * np.array([np.sin(corner_angle), np.cos(corner_angle)])


def bulge(start, end, arc_radius):
    return np.tan(np.arcsin(np.hypot(*(end - start)) / (2 * arc_radius)) / 2)


mirror, floor = np.array([-1, 1]), ROOT * SPACE
root, flank = bulge(joint, floor, radius), -bulge(corner, joint, FLANK_RADIUS)
points = [floor * mirror, joint * mirror, corner * mirror, corner, joint, floor]
bulges = [root, flank, -bulge(corner * mirror, corner, TIP), flank, root, 0]
drawing = ezdxf.new("R12")  # the plainest version; with no unit stated, it is read as mm
vertices = [(*point, b) for point, b in zip(points, bulges, strict=True)]
drawing.modelspace().add_polyline2d(vertices, format="xyb")
drawing.saveas(sys.argv[1])
