"""A preset may be relabelled, but a program that uses its released label still works."""

import importlib
import json
from pathlib import Path

import pytest

RELEASED = json.loads(Path(__file__).with_name("released-presets.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RELEASED)
def test_every_released_label_still_finds_a_preset(name):
    module, function = name.split(".")
    lab = getattr(importlib.import_module(f"course_lib.labs.{module}"), function)()
    for label in RELEASED[name]:
        assert label in lab.presets and lab.presets.get(label) == lab.presets[label]
        if label not in list(lab.presets):  # the lessons' own tests press the current labels
            lab.choose(label)
            assert lab.presets[label].items() <= lab.values.items()
