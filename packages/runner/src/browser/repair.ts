const createElement = document.createElement.bind(document);
const getElementById = document.getElementById.bind(document);

function add(parent: Node, tag: string): HTMLElement {
  return parent.appendChild(createElement(tag));
}

/** Puts back what a test that emptied the document took from those that follow it. */
export function repairDocument(needsFixture: boolean): void {
  if (!document.documentElement) add(add(document, 'html'), 'head');
  if (!document.body) add(document.documentElement, 'body');
  if (needsFixture && !getElementById('qunit-fixture')) add(document.body, 'div').id = 'qunit-fixture';
}
