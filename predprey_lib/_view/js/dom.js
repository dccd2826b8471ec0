// Making and changing elements.

export function addElement(parent, tag, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
