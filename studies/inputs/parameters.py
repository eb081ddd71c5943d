"""The one definition of a case's parameters: keywords, TOML keys, table columns and flags."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Annotated as A
from typing import Any, TypedDict

from studies.inputs.spec import ABOVE_ZERO, Spec, Values

# A number in the parameter's own unit, or a text with another, such as "1.5 in". None is not given.
Number = float | str | None
Word = str | None

# pressure_angle, addendum, dedendum and cutter_radius: ISO 53, and the tools of AGMA 908's tables.
RACKS = {
    "iso-a": (20.0, 1.0, 1.25, 0.38),
    "iso-b": (20.0, 1.0, 1.25, 0.30),
    "iso-c": (20.0, 1.0, 1.25, 0.25),
    "iso-d": (20.0, 1.0, 1.40, 0.39),
    "agma-14.5": (14.5, 1.0, 1.157, 0.157),
    "agma-20": (20.0, 1.0, 1.25, 0.25),
    "agma-25": (25.0, 1.0, 1.35, 0.27),
    "stub": (20.0, 0.8, 1.0, 0.25),
}
LOADS = ("force", "normal_force", "torque", "power")
# Each group says one thing in several ways.
ALTERNATIVES = (
    ("module", "diametral_pitch"),
    ("asymmetry", "coast_angle"),
    ("addendum", "tip_diameter"),
    LOADS,
    ("life_cycles", "life_hours"),
    ("accuracy_grade", "quality"),
)


class GearParameters(TypedDict, total=False):
    """The tooth."""

    teeth: A[Number, Spec("number of teeth", 5, 10000, kind="integer")]
    module: A[Number, Spec("normal module", 1e-4, 1e4, "mm", 1.0)]
    diametral_pitch: A[Number, Spec("instead of module", 1e-3, 1e6, "1/in")]
    pressure_angle: A[Number, Spec("of the drive (loaded) flank", 5, 60, "deg", 20.0)]
    asymmetry: A[Number, Spec("coast angle over drive angle", 0.05, 12, default=1.0)]
    coast_angle: A[Number, Spec("instead of asymmetry", 5, 60, "deg")]
    shift: A[Number, Spec("profile shift", -5, 5, "modules", 0.0)]
    thinning: A[Number, Spec("tooth thickness taken off for backlash", 0, 1, "modules", 0.0)]
    addendum: A[Number, Spec("tip height above the shifted reference line", -2, 3, "modules", 1.0)]
    tip_diameter: A[Number, Spec("overrides addendum", ABOVE_ZERO, unit="mm")]
    dedendum: A[Number, Spec("depth of the cutter", 0.1, 3, "modules", 1.25)]
    cutter_radius: A[
        Number,
        Spec("cutter tip radius; max is the largest that fits", 0, 2, "modules", 0.25, ("max",)),
    ]
    coast_cutter_radius: A[
        Number, Spec("on the coast side; by default the same", 0, 2, "modules", None, ("max",))
    ]
    rack: A[Word, Spec("preset for angle, addendum, dedendum and radius", words=tuple(RACKS))]
    helix_angle: A[Number, Spec("at the reference circle", 0, 45, "deg", 0.0)]
    face_width: A[Number, Spec("width of the teeth", ABOVE_ZERO, unit="mm", default=1.0)]


class MateParameters(TypedDict, total=False):
    """The mate, cut by the same rack."""

    mate_teeth: A[Number, Spec("number of teeth of the mate", 5, 10000, kind="integer")]
    mate_shift: A[Number, Spec("profile shift of the mate", -5, 5, "modules", 0.0)]
    mate_tip_diameter: A[Number, Spec("by default from addendum", ABOVE_ZERO, unit="mm")]
    center_distance: A[Number, Spec("by default the tight mesh", ABOVE_ZERO, unit="mm")]


class LoadParameters(TypedDict, total=False):
    """The load."""

    force: A[Number, Spec("tangential, at the reference circle", ABOVE_ZERO, unit="N", default=1.0)]
    normal_force: A[
        Number, Spec("instead of force: along the flank's normal", ABOVE_ZERO, unit="N")
    ]
    torque: A[Number, Spec("instead of force", ABOVE_ZERO, unit="N m")]
    power: A[Number, Spec("instead of force; needs speed", ABOVE_ZERO, unit="kW")]
    speed: A[Number, Spec("of this gear", ABOVE_ZERO, unit="rpm")]
    load_at: A[
        Number,
        Spec(
            "a radius or a point; hpstc with a mate, else tip",
            ABOVE_ZERO,
            unit="mm",
            words=("tip", "hpstc", "pitch"),
        ),
    ]
    friction: A[Number, Spec("coefficient of sliding friction", 0, 1, default=0.0)]
    role: A[
        Word,
        Spec(
            "of this gear; sets friction's direction", default="driver", words=("driver", "driven")
        ),
    ]


class ModelParameters(TypedDict, total=False):
    """The finite-element model."""

    young: A[Number, Spec("Young's modulus", ABOVE_ZERO, unit="MPa", default=206000.0)]
    poisson: A[Number, Spec("Poisson's ratio", 0, 0.49, default=0.3)]
    plane: A[
        Word, Spec("plane stress or plane strain", default="stress", words=("stress", "strain"))
    ]
    segment_teeth: A[
        Number,
        Spec(
            "teeth modelled, odd; by default 3, or 7 with support far",
            3,
            10000,
            words=("all",),
            kind="integer",
        ),
    ]
    rim: A[
        Number,
        Spec(
            "below the root circle; by default 8, or 0.75 root radius if less", 0.2, 100, "modules"
        ),
    ]
    support: A[
        Word,
        Spec(
            "held at the bore, or free there and held far from the load",
            default="bore",
            words=("bore", "far"),
        ),
    ]
    accuracy: A[
        Word,
        Spec(
            "mesh error allowed: 1, 0.25 or 0.05 per cent",
            default="normal",
            words=("draft", "normal", "fine"),
        ),
    ]


class OutlineParameters(TypedDict, total=False):
    """An imported outline, instead of a generated tooth."""

    outline: A[
        str | PathLike[str] | None,
        Spec("a table of x, y points, or a DXF or SVG drawing", kind="path"),
    ]
    outline_unit: A[
        Word, Spec("of its coordinates, such as in; by default the file's", kind="text")
    ]
    outline_center: A[
        Sequence[float | str] | str | None,
        Spec("x and y of the gear's axis; by default it is found", unit="mm", kind="point"),
    ]
    outline_layer: A[Word, Spec("the layer or SVG group that holds the gear", kind="text")]
    sheet: A[Word, Spec("of a workbook; by default the one that it was saved on", kind="text")]
    outline_flank: A[
        Word,
        Spec(
            "the loaded side of the tooth nearest +y; right is +x",
            default="right",
            words=("right", "left"),
        ),
    ]
    smoothing: A[
        Number, Spec("scatter (standard deviation) of measured points", 0, unit="mm", default=0.0)
    ]
    root_fillet: A[Number, Spec("radius that rounds the outline's sharp roots", 0.01, 2, "modules")]


class PairParameters(GearParameters, MateParameters, LoadParameters, ModelParameters, total=False):
    """A generated gear under load."""


class CaseParameters(PairParameters, OutlineParameters, total=False):
    """The keywords of `analyze`. Bare numbers are mm, N, MPa, degrees, N m, kW and rpm."""


class MateModelParameters(TypedDict, total=False):
    """The mate's material and body."""

    mate_young: A[Number, Spec("by default as young", ABOVE_ZERO, unit="MPa")]
    mate_poisson: A[Number, Spec("by default as poisson", 0, 0.49)]
    mate_rim: A[Number, Spec("as rim, for the mate", 0.2, 100, "modules")]


class MeshingParameters(TypedDict, total=False):
    """The mesh cycle."""

    positions: A[Number, Spec("along the path of contact", 10, 5000, default=100, kind="integer")]
    tip_relief: A[
        Number, Spec("depth at the tip, falling linearly to 0", 0, unit="mm", default=0.0)
    ]
    mate_tip_relief: A[Number, Spec("by default as tip_relief", 0, unit="mm")]
    tip_relief_length: A[
        Number,
        Spec("along the line of action; by default down to the HPSTC", ABOVE_ZERO, unit="mm"),
    ]
    yield_strength: A[
        Number, Spec("gives the margin against flow below the flank", ABOVE_ZERO, unit="MPa")
    ]


class CycleParameters(PairParameters, MateModelParameters, MeshingParameters, total=False):
    """The keywords of `cycle`."""


class RootParameters(TypedDict, total=False):
    """The root's optimisation."""

    clearance: A[Number, Spec("kept between the root and the mate's tip", 0.01, 1, "modules", 0.1)]
    both_ways: A[
        bool | None, Spec("the gear is loaded on either flank", default=False, kind="switch")
    ]


class OptimizeParameters(PairParameters, RootParameters, total=False):
    """The keywords of `optimize`."""


def override(base: Mapping[str, Any], over: Mapping[str, Any]) -> Values:
    """`over` laid on `base`. A torque in `over` also replaces a force in `base`, and so on."""
    given = {name: value for name, value in over.items() if value is not None}
    replaced = {name for group in ALTERNATIVES if given.keys() & group for name in group}
    if "addendum" not in given:  # a tip diameter overrides it anyway, and the mate still needs it
        replaced.discard("addendum")
    return {name: value for name, value in base.items() if name not in replaced} | given
