"""The reports of iso6336_safety.csv and oil_film.csv, as cases."""

import math

from support import data


def report(table, name):
    """The pinion's values, and the wheel's where they differ."""
    rows = [row for row in data(table) if row["case"] == name]
    pinion = {row["quantity"]: row["pinion"] for row in rows}
    return pinion, pinion | {row["quantity"]: row["wheel"] for row in rows if row["wheel"] != ""}


def geometry(v, w):
    case = dict(module=v["mn"], helix_angle=v["beta"], center_distance=v["a"], speed=v["n1"])
    case |= dict(
        dedendum=v["h_fP"], cutter_radius=v["rho_fP"], power=v.get("P"), torque=v.get("T1")
    )
    for own, values in (("", v), ("mate_", w)):
        names = dict(teeth="z", shift="x", face_width="b", tip_diameter="da")
        case |= {own + name: values[symbol] for name, symbol in names.items()}
        case[own + "thinning"] = (
            2 * math.tan(math.radians(20)) * (values["x"] - values.get("xE", values["x"]))
        )
    return case
