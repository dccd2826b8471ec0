"""Use an explorer as a browser does, without one."""

import ipywidgets as widgets
from examples import parts, press


def send(explorer, **message):
    """Do what the canvas does, and return the answer."""
    answers = []
    explorer._wire.send = lambda content, buffers=None: answers.append(content)
    explorer._wire._handle_custom_msg(message, [])
    (answer,) = answers
    return answer


def control(explorer, description):
    if len(explorer.children) == 4:
        press(explorer, "More")
    described = parts(explorer, widgets.ValueWidget)
    return next(part for part in described if getattr(part, "description", "") == description)


def edit(explorer, *lines):
    control(explorer, "equations").value = "\n".join(lines)
    press(explorer, "Apply")


def limits(explorer):
    panel = explorer._scene.panels[0]
    return *panel.x.limits, *panel.y.limits


def slide(explorer, name, value):
    explorer.sliders[name].set_state({"value": value})
