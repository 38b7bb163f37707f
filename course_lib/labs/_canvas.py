"""A figure that is kept between redraws. The axes are painted once, and each frame goes on top of them."""

import io
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import AxesImage
from PIL import Image

from ..figures import RED, new_figure
from ..figures._picture import pixels
from ..figures._style import course_style

HEIGHT = 3.5  # inches, shown as 350 pixels: with the controls it fits a 720-pixel screen


class Canvas:
    def __init__(self, panels: int, frame: Callable[..., None], **subplot_options: Any) -> None:
        with course_style():
            self.figure, axes = new_figure(panels, height=HEIGHT, squeeze=False, **subplot_options)
            self.axes = tuple(axes[0])
            frame(*self.axes)
        for ax in self.figure.axes:
            ax.autoscale(False)
            ax.title.set_animated(True)  # so that a title may change with the sliders
        self._fixed = {ax: (set(ax.get_children()), list(ax.containers)) for ax in self.figure.axes}
        self._titles = {ax: ax.get_title() for ax in self.figure.axes}
        self._background: Any = None
        self._background_state: list[Any] = []
        self._titled_background: Any = None
        self._painted_titles: list[Any] | None = None

    @contextmanager
    def new_frame(self) -> Iterator[None]:
        """Clear the last frame. What is drawn inside the `with` is the next one, even if it stops half way."""
        with course_style():
            for artist in self.moving_artists():
                artist.remove()
            for ax, (_, containers) in self._fixed.items():
                ax.containers[:] = containers
                ax.set_prop_cycle(None)
                ax.title.set_text(self._titles[ax])
            try:
                yield
            finally:
                self._paint()

    def moving_artists(self) -> list[Artist]:
        return [child for ax, (fixed, _) in self._fixed.items() for child in ax.get_children() if child not in fixed]

    def write_notice(self, message: str) -> None:
        """Put a message across the middle of the picture."""
        notice = self.axes[0].text(
            0.5, 0.55, textwrap.fill(message, 70, max_lines=7), transform=self.figure.transFigure, zorder=100,
            ha="center", va="center", parse_math=False, bbox={"boxstyle": "round,pad=0.6", "fc": "white", "ec": RED},
        )  # fmt: skip
        notice.set_in_layout(False)

    def image(self) -> Image.Image:
        return pixels(self.figure)

    def jpeg(self) -> bytes:
        """A fifth of the time that a PNG takes. With colour kept at full resolution, thin lines stay sharp."""
        buffer = io.BytesIO()
        self.image().save(buffer, format="jpeg", quality=95, subsampling=0)
        return buffer.getvalue()

    def _paint(self) -> None:
        canvas = self.figure.canvas
        assert isinstance(canvas, FigureCanvasAgg)
        moving = sorted(self.moving_artists(), key=lambda artist: artist.get_zorder())
        for artist in moving:
            artist.set_animated(True)
        if self._state() != self._background_state:
            # matplotlib draws an image into the background even when it is animated.
            images = [artist for artist in moving if isinstance(artist, AxesImage) and artist.get_visible()]
            for image in images:
                image.set_visible(False)
            canvas.draw()
            for image in images:
                image.set_visible(True)
            self.figure.set_layout_engine("none")  # the first frame fixes the margins
            self._background, self._background_state = canvas.copy_from_bbox(self.figure.bbox), self._state()
            self._painted_titles = None
        # Text is the slowest thing to draw, so the titles get a layer of their own.
        titles = [(ax.get_title(), ax.title.get_color(), ax.title.get_fontsize()) for ax in self.figure.axes]
        if titles == self._painted_titles:
            canvas.restore_region(self._titled_background)
        else:
            canvas.restore_region(self._background)
            for ax in self.figure.axes:
                self.figure.draw_artist(ax.title)
            self._titled_background, self._painted_titles = canvas.copy_from_bbox(self.figure.bbox), titles
        for artist in moving:
            self.figure.draw_artist(artist)

    def _state(self) -> list[Any]:
        """Everything in the background that a frame may change."""
        state: list[Any] = [self.figure.get_suptitle()]
        for ax in self.figure.axes:
            state += [ax.axison, ax.get_title("left"), ax.get_title("right")]
            for axis in (ax.xaxis, ax.yaxis):
                ticks = list(axis.get_majorticklocs())
                state += [*axis.get_view_interval(), axis.get_scale(), axis.get_label_text()]
                state += [ticks, axis.get_major_formatter().format_ticks(ticks)]
        return state


def with_caption(image: Image.Image, heading: str, caption: str) -> Image.Image:
    """The picture with a few lines under it, to stand in for the lab where there is no kernel."""
    lines = textwrap.wrap(heading, 100) + textwrap.wrap(caption, 100, break_on_hyphens=False)
    with course_style():
        figure, ax = new_figure(height=0.22 * len(lines) + 0.15)
        ax.remove()
        figure.set_layout_engine("none")
        figure.text(0.012, 0.5, "\n".join(lines), va="center", size=11.5, parse_math=False)
        figure.canvas.draw()
    strip = pixels(figure)
    still = Image.new("RGB", (image.width, image.height + strip.height))
    still.paste(image, (0, 0))
    still.paste(strip, (0, image.height))
    return still
