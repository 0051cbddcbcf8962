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

// The text node is changed in place. A new one would have the browser match every :has() rule
// again, and restyle the page, which takes as long as a whole frame should.
export function setText(element, text) {
  const node = element.firstChild ?? element.appendChild(new Text());
  if (node.data !== text) node.data = text;
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export const byTouch = matchMedia("(pointer: coarse)");
// The same width as in style.css.
export const onPhone = matchMedia("(max-width: 640px)");
// A finger has to move this many pixels before it is clear which way it is going.
export const SLOP = 8;

let visits = 0;

// Has every widget built afresh, since a new visit knows nothing of what the old ones had sent.
export const renewWidgets = () => visits++;

// Streamlit calls a component again whenever its data changes. This keeps one object a mount.
export function mounted(Widget) {
  const widgets = new WeakMap();
  return (component) => {
    const parent = component.parentElement;
    let widget = widgets.get(parent);
    if (!widget?.root.isConnected || widget.madeInVisit !== visits) {
      widget?.root.remove();
      widgets.set(parent, (widget = Object.assign(new Widget(), { madeInVisit: visits })));
      parent.append(widget.root);
    }
    // What is sent goes once. What is kept goes with every later message too.
    [widget.send, widget.keep] = [component.setTriggerValue, component.setStateValue];
    widget.update(component.data);
  };
}
