globalThis.render = function (name, values) {
  const template = globalThis.templates[name];
  if (template === undefined) {
    throw new Error(`There is no template called ${name}`);
  }
  const host = document.createElement('div');
  host.innerHTML = template;
  const element = host.firstElementChild;
  element.textContent = element.textContent.replace(/{{(\w+)}}/g, (_, key) => values[key] ?? '');
  return element;
};
