"""Lets a notebook show a figure that pyplot does not know of."""
from __future__ import annotations

import io
from functools import partial

from matplotlib.figure import Figure


def _png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()


def showable(figure: Figure) -> Figure:
    """IPython learns how to show figures only once pyplot has drawn one."""
    setattr(figure, "_repr_png_", partial(_png, figure))
    return figure
