"""Recovery rules for a plant. As in a real one, each is written for a cut set that matters."""

import json
import random
import xml.etree.ElementTree as ET
from pathlib import Path


def write_rules(plant: Path, cut_sets: dict, path: Path, count: int, may_raise: bool):
    """A quarter delete a pair, a tenth may make it ten times likelier, and the rest recover it."""
    draw = random.Random(1)
    chances = {event.get("name"): float(event.find("float").get("value"))
               for event in ET.parse(plant).iter("define-basic-event")}
    sets = [[name for name in item["events"] if name in chances] for item in cut_sets["items"]]
    events, rules = {}, []
    for number, names in enumerate(draw.sample([each for each in sets if len(each) > 1], count)):
        pair, kind = draw.sample(names, 2), draw.random()
        if kind < 0.25:
            rules.append({"if": pair, "delete": True})
        elif kind < 0.35 and may_raise:
            events[f"joint-{number}"] = min(10 * chances[pair[0]] * chances[pair[1]], 1)
            rules.append({"if": pair, "remove": pair, "add": f"joint-{number}", "last": True})
        else:
            recovery = f"recovery-{number % 200}"
            events[recovery] = 0.1
            if kind < 0.5:
                pair[1] = pair[1][:-1] + "?"
            rules.append({"if": pair, "unless": "tank-*", "add": recovery, "last": kind < 0.8})
    path.write_text(json.dumps({"overlay": {"events": events, "rules": rules}}))
