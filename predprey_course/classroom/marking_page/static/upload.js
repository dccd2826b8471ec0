// A student's file, as it came in.

import { make, markup } from "./dom.js";
import { address, get } from "./saving.js";

export function preview(digest, note = "", path = "upload") {
  const file = address(`file/${digest}/${encodeURIComponent(path.split("/").at(-1))}`);
  const box = make("div", { className: "upload" }, note && make("p", {}, note));
  const shown = ({ type, html }) => {
    if (type === "application/pdf") return make("iframe", { src: file, title: `The PDF ${path}` });
    if (type.startsWith("image/")) return make("img", { src: file, alt: "The student's picture" });
    return html ? make("div", { className: "sheet", tabIndex: 0 }, markup(html)) : "";
  };
  const download = make("p", {}, make("a", { href: file, download: "" }, "Download this file"));
  get("upload", { digest }).then(
    (view) => box.append(shown(view), download),
    (error) => box.append(error.message),
  );
  return box;
}
