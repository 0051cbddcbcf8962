// Building elements. Text goes in as text, never as markup.

export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value, { passive: false });
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export const byTouch = matchMedia("(pointer: coarse)");
// The same width as in style.css.
export const onPhone = matchMedia("(max-width: 640px)");
// A finger has to move this many pixels before it is clear which way it is going.
export const SLOP = 8;

// Streamlit calls a component again whenever its data changes. This keeps one object a mount.
export function mounted(Widget) {
  const widgets = new WeakMap();
  return (component) => {
    const parent = component.parentElement;
    if (!widgets.get(parent)?.root.isConnected) {
      widgets.set(parent, new Widget());
      parent.append(widgets.get(parent).root);
    }
    const widget = widgets.get(parent);
    widget.send = component.setTriggerValue;
    widget.update(component.data);
  };
}
