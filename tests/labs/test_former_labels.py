"""A preset or a readout item may be relabelled, but a program that uses its released label still works."""

import importlib
import json
from pathlib import Path

import pytest

from course_lib.labs import martingales

RELEASED = json.loads(Path(__file__).with_name("released-labels.json").read_text(encoding="utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASED)
def test_every_released_label_still_works(name):
    module, function = name.split(".")
    lab = getattr(importlib.import_module(f"course_lib.labs.{module}"), function)()
    unseen = {label for label in RELEASED[name]["readout"] if label not in lab.readout}
    for label in RELEASED[name]["presets"]:
        assert label in lab.presets and lab.presets.get(label) == lab.presets[label]
        if unseen or label not in list(lab.presets):  # the lessons' own tests press the current labels
            lab.choose(label)
            assert lab.presets[label].items() <= lab.values.items()
            unseen = {item for item in unseen if item not in lab.readout}
    assert not unseen


def test_a_former_label_gives_the_same_item_and_is_not_shown():
    readout = martingales.three_states().readout
    assert readout["Band"] == readout.get("Band") == readout["Price bounds"] == "6.67 to 12.00"
    assert "Band" not in list(readout) and "Bands" not in readout
