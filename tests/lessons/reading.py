"""Read a picture as its viewer does: by the labels and the words on it."""

import re

import numpy as np

NUMBER = re.compile(r"-?\d[\d,]*\d(?:\.\d+)?|-?\d(?:\.\d+)?")


def numerals(text):
    return NUMBER.findall(text.replace("−", "-"))


def curve(ax, label):
    """The x and y of the line with this label. If it is an empty key in the legend, of the line that looks so."""
    *_, key = (line for line in ax.lines if line.get_label() == label)
    if len(key.get_xdata()):
        return key.get_xydata().T
    alike = (line for line in ax.lines if line.get_color() == key.get_color() and len(line.get_xdata()) > 1)
    return next(alike).get_xydata().T


def height(ax, label, x):
    return np.interp(x, *curve(ax, label))


def dots(ax):
    """The lone marks, in the order in which they were drawn."""
    return np.array([line.get_xydata()[0] for line in ax.lines if len(line.get_xdata()) == 1])


def bars(ax):
    return [bar.get_height() for bar in ax.patches]


def words(ax):
    return [text.get_text() for text in ax.texts]


def ticks(labels):
    return [label.get_text() for label in labels]


def slope(x, y):
    """On log-log axes."""
    return np.polyfit(np.log(x), np.log(y), 1)[0]


def line(ax, index=0):
    return ax.lines[index].get_xydata().T


def panels(lab, preset=None, **values):
    lab.set(**lab.presets.get(preset, {}) | values)
    return lab._canvas.axes


def last_line(ax, x, back=1):
    return np.interp(x, *ax.lines[-back].get_xydata().T)


def segments(ax):
    return np.array(ax.collections[-1].get_segments())
