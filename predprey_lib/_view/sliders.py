"""From the `sliders=` argument to sliders that can hold any value exactly."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import ipywidgets as widgets
import traitlets

from .._numbers import Range, interval, is_sequence, number
from ..errors import ModelError
from ..model import Model
from .editing import exactly

_MOST_STEPS = 10_000  # on a slider that has been widened, so that an arrow key still moves it


class Scale(NamedTuple):
    """The places at which a slider's handle can stand."""

    low: float
    high: float
    step: float

    def holding(self, value: float) -> "Scale":
        """The same, or widened by whole steps to take in a value."""
        low, high, step = self
        if low <= value <= high:
            return self
        if (width := max(high, value) - min(low, value)) > 1e300:
            raise ModelError(f"A slider cannot reach {value:g}. Use larger units.")
        if width > _MOST_STEPS * step:
            step = 10.0 ** math.ceil(math.log10(width / _MOST_STEPS))
        below, above = (max(math.ceil(d / step - 1e-9), 0) for d in (low - value, value - high))
        low, high = _tidied(low - below * step, step), _tidied(high + above * step, step)
        return Scale(min(low, value), max(high, value), step)


def slider_scales(model: Model, wanted: Any) -> dict[str, Scale]:
    """Return a scale for each wanted parameter, which holds its value. None means all of them."""
    if wanted is None:
        wanted = list(model.params)
    if not isinstance(wanted, Mapping):
        wanted = dict.fromkeys(map(str, wanted if is_sequence(wanted) else [wanted]))
    names = map(model.check_parameter, wanted)
    return {
        name: _scale(model, name, span) for name, span in zip(names, wanted.values(), strict=True)
    }


def spans_of(scales: Mapping[str, Scale]) -> dict[str, Range]:
    """Each slider's range."""
    return {name: (scale.low, scale.high) for name, scale in scales.items()}


class _Value(traitlets.CFloat[float, Any]):
    """Widens its slider, where ipywidgets would move the value to the nearer end."""

    def set(self, slider: Any, value: Any) -> None:
        if slider.min <= (value := number(value, "A slider's value")) <= slider.max:
            super().set(slider, value)
        else:
            slider.place(slider.scale, value)


def _from_browser(position: float, slider: "Slider") -> float:
    """The browser puts the handle on the step nearest a value, and reports that as a move."""
    known, value = slider._handle, slider.value
    settling = known is None or known[1] != value or known[0] == position
    if not (settling and abs(position - value) <= slider.reach):
        value = min(max(_tidied(position, slider.step), slider.min), slider.max)
    slider._handle = position, value
    return value


def _to_browser(value: float, slider: "Slider") -> float:
    return slider._handle[0] if slider._handle and slider._handle[1] == value else value


class Slider(widgets.FloatSlider):
    """A stock slider whose value may lie between its steps. js/readouts.js then shows it."""

    value = _Value().tag(sync=True, from_json=_from_browser, to_json=_to_browser)
    _handle: tuple[float, float] | None = None  # the browser's position, and the value it means

    def __init__(self, scale: Scale) -> None:
        self.first_scale = scale
        super().__init__(
            min=scale.low,
            max=scale.high,
            step=scale.step,
            readout_format=_readout(scale),
            style={"description_width": "140px"},
            layout={"width": "430px", "max_width": "98%"},
        )

    @property
    def scale(self) -> Scale:
        return Scale(self.min, self.max, self.step)

    @property
    def reach(self) -> float:
        """How far the handle can be from the value: half a step, and a little for rounding."""
        return 0.501 * self.step

    @property
    def is_dragged(self) -> bool:
        """Whether the present value came from the browser, and not from Python."""
        return self._handle is not None and self._handle[1] == self.value

    def place(self, scale: Scale, value: float) -> None:
        """Take a value and a scale at once, widening the scale if need be."""
        scale = scale.holding(value)
        if rescaled := scale != self.scale:
            self._handle = None
        with self.hold_sync(), self.hold_trait_notifications():
            self.min, self.max, self.step = scale
            self.readout_format, self.value = _readout(scale), value
        if rescaled:  # the browser may have the value only as rounded to the old steps
            self.send_state("value")

    def get_state(self, *arguments: Any, **options: Any) -> dict[str, Any]:
        """Sorted, so that the browser has the new range before it takes the new value."""
        return dict(sorted(super().get_state(*arguments, **options).items()))

    def exact_readout(self) -> tuple[float, float, str] | None:
        """If the stock read-out would be wrong: the handle's bounds, and the text to show there."""
        value = self.value
        on_a_step = _is_on_grid(value - self.min, self.step)
        if on_a_step and float(format(value, self.readout_format)) == value:
            return None
        return value - self.reach, value + self.reach, exactly(value)


def _scale(model: Model, name: str, span: Any) -> Scale:
    value, step = model.params[name], None
    if span is None:
        span = sorted(float(f"{end:.15g}") for end in (value / 10, value * 2.5))
        span = span if value else (0 if model.nonnegative else -1, 1)
    if is_sequence(span) and len(span) == 3:
        span, step = span[:2], number(span[2], f"The step of the slider for {name}")
    low, high = interval(span, f"The slider for {name}")
    if high - low > 1e300:
        raise ModelError(f"The slider for {name} is too wide. Use larger units.")
    if step is None:
        step = _step(low, high, value)
    elif not 1e-15 * (high - low) < step <= high - low:
        raise ModelError(
            f"The step of the slider for {name} must lie between 0 and {high - low:g}."
        )
    return Scale(low, high, step).holding(value)


def _step(low: float, high: float, value: float) -> float:
    """A round step, and if possible one that meets the value, so that a drag can return to it."""
    usual = 10.0 ** math.floor(math.log10((high - low) / 40))
    steps = (usual, usual / 2, usual / 5, usual / 10)
    return float(f"{next((s for s in steps if _is_on_grid(value - low, s)), usual):.1g}")


def _is_on_grid(distance: float, step: float) -> bool:
    return abs(math.remainder(distance, step)) < 1e-9 * step


def _tidied(position: float, step: float) -> float:
    """A position without the noise that adding up steps leaves, as in 0.30000000000000004."""
    return round(position, 7 - math.floor(math.log10(step))) + 0.0


def _readout(scale: Scale) -> str:
    low, high, step = scale
    decimals = max(_decimals(v, step) for v in (step, low))
    return f".{decimals}f" if decimals <= 6 and high - low < 1e7 else ".3g"


def _decimals(value: float, step: float) -> int:
    """How many decimals show the value, to a hundredth of a step."""
    return next((d for d in range(7) if abs(round(value, d) - value) < step / 100), 7)
