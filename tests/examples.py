"""Models beyond the course's six, and files, that several test files use."""

import io
import json
import zipfile
import zlib

import ipywidgets as widgets
import numpy as np

import predprey_lib as pp

ROSENZWEIG = pp.Flow(
    "x' = x*(1 - x/K) - x*y/(1 + x)", "y' = y*(0.5*x/(1 + x) - 0.2)", params={"K": 4}
)
THRESHOLD = pp.Flow("x' = x*(x - 1)*(1 - x/9) - x*y", "y' = -c*y + x*y", params={"c": 4.8})
# The same without the factor x, so that the prey can cross zero.
LEAKY = pp.Flow("x' = (x - 1)*(1 - x/9) - x*y", "y' = -c*y + x*y", params={"c": 3.1})
LORENZ = pp.Flow("x' = 10*(y - x)", "y' = x*(28 - z) - y", "z' = x*y - 8/3*z", nonnegative=False)
EXPERIMENTS = {
    "A": pp.models.classic(a=1, b=0.01, c=0.99, d=0.01),
    "B": pp.models.classic(a=1, b=0.03, c=1, d=0.03),
    "C": pp.models.classic(a=1, b=1, c=1, d=1),
    "D": pp.models.classic(a=1, b=0.01, c=1, d=0.01),
}


def first_integral(model, run):
    a, b, c, d = (model.params[name] for name in "abcd")
    return d * run["x"] - c * np.log(run["x"]) + b * run["y"] - a * np.log(run["y"])


def packed(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def workbook(extra="", **sheets):
    """A minimal .xlsx. A tuple (n,) is a date, stored as Excel's day number n."""

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        style, value = (1, value[0]) if isinstance(value, tuple) else (0, value)
        return f'<c r="{place}" s="{style}"><v>{value}</v></c>'

    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts, listing, links = {}, "", ""
    for n, (name, rows) in enumerate(sheets.items(), 1):
        data = "".join(
            f'<row r="{i}">'
            + "".join(cell(f"{chr(65 + j)}{i}", v) for j, v in enumerate(row) if v != "")
            + "</row>"
            for i, row in enumerate(rows, 1)
        )
        parts[f"xl/worksheets/{n}.xml"] = (
            f"<worksheet><sheetData>{data}{extra}</sheetData></worksheet>"
        )
        listing += f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>'
        links += f'<Relationship Id="r{n}" Type="{kind}/worksheet" Target="worksheets/{n}.xml"/>'
    book = f'<Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>'
    styles = '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>'
    parts["_rels/.rels"] = f"<Relationships>{book}</Relationships>"
    parts["xl/workbook.xml"] = f'<workbook xmlns:r="{kind}"><sheets>{listing}</sheets></workbook>'
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    parts["xl/styles.xml"] = f"<styleSheet>{styles}</styleSheet>"
    return packed(parts)


def parts(widget, kind):
    own = [widget] if isinstance(widget, kind) else []
    return own + [part for child in getattr(widget, "children", ()) for part in parts(child, kind)]


def text(explorer):
    return parts(explorer, widgets.HTML)[0].value


def unpacked(picture):
    """The description of a picture as the canvas gets it, and the bytes of its coordinates."""
    description, _, coordinates = zlib.decompress(picture).partition(b"\0")
    return json.loads(description), coordinates


def drawn(explorer):
    """What changes if, and only if, a point of the picture moves."""
    return unpacked(explorer._wire.picture)[1]


def press(explorer, label):
    next(b for b in parts(explorer, widgets.Button) if b.description == label).click()
