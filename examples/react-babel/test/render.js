import { act } from 'react';
import { createRoot } from 'react-dom/client';

window.IS_REACT_ACT_ENVIRONMENT = true;

/** Renders into the page, where styles apply. */
export function render(element) {
  const container = document.body.appendChild(document.createElement('div'));
  const root = createRoot(container);
  act(() => root.render(element));
  return {
    all: (selector) => [...container.querySelectorAll(selector)],
    remove() {
      act(() => root.unmount());
      container.remove();
    },
  };
}
