// The kinds of edit that the random test makes. Each changes the model, and the files follow.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { newModule, newSpec, render } from './model';

/** A seeded generator of whole numbers below a bound. */
export function randomFrom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Faults and focus hide most other results, so they are cleared more often than they are set. */
const rarely = (list, key, random, chosen) => {
  const set = list.find((each) => each[key]);
  if (set) set[key] = false;
  else if (random(2)) chosen[key] = true;
};

export const EDITS = {
  function: ({ module, random }) => (module.step = random(9)),
  constant: ({ module, random }) => (module.constant = random(9)),
  'lines moved': ({ module, random }) => (module.padding = random(3)),
  import: ({ module, model, random }) =>
    (module.imports = model.modules.filter(({ id }) => id < module.id)[random(4)]?.id),
  'module system': ({ module }) => (module.isEs = !module.isEs),
  'shadowing file': ({ module }) => (module.isShadowed = !module.isShadowed),
  'syntax error': ({ module, model, random }) => rarely(model.modules, 'isBroken', random, module),
  'module added': ({ module, model }) => model.modules.push(newModule(model.nextId++, module.id)),
  'module deleted': ({ module, model }) =>
    model.modules.length > 4 && model.modules.splice(model.modules.indexOf(module), 1),
  test: ({ spec, random }) => (spec.input = random(5)),
  hook: ({ spec, random }) => (spec.hook = random(5)),
  'test renamed': ({ spec, random }) => (spec.title = `adds ${random(100)}`),
  'spec retargeted': ({ spec, module }) => (spec.target = module.id),
  'spec renamed': ({ spec }) => (spec.isMoved = !spec.isMoved),
  'spec added': ({ module, model }) => model.specs.push(newSpec(model.nextId++, module.id)),
  'spec deleted': ({ spec, model }) =>
    model.specs.length > 4 && model.specs.splice(model.specs.indexOf(spec), 1),
  focus: ({ spec, model, random }) => rarely(model.specs, 'isFocused', random, spec),
  'root hook': ({ spec, model, random }) => rarely(model.specs, 'hasRootHook', random, spec),
  'fetched file': ({ model }) => model.data++,
  'unlisted file': ({ model }) => model.unlisted++,
  'setup import': ({ model }) => model.setup++,
  'config import': ({ model }) => model.define++,
  'loader dependency': ({ model }) => model.banner++,
  package: ({ model, random }) => (model.installed = random(4)),
  'branch switch': ({ model, random }) => {
    model.bulk = random(40);
    for (const module of model.modules) module.step = random(9);
  },
  'folder moved': ({ model, random, disk }) => {
    const at = random(model.folders.length);
    const [from, to] = [model.folders[at], `d${model.nextId++}`];
    model.folders[at] = to;
    disk.move(`src/${from}`, `src/${to}`);
  },
  'same bytes': ({ disk, random }) => disk.resave(random),
};

/** Keeps a folder equal to a model's files, by the fewest writes. */
export class Disk {
  files = {};

  constructor(dir) {
    this.dir = dir;
  }

  sync(model, byRename = false) {
    const next = render(model);
    for (const path of Object.keys(this.files)) if (!(path in next)) this.remove(path);
    for (const [path, text] of Object.entries(next))
      if (this.files[path] !== text) this.write(path, text, byRename);
    this.files = next;
  }

  move(from, to) {
    if (!fs.existsSync(join(this.dir, from))) return;
    fs.renameSync(join(this.dir, from), join(this.dir, to));
    const moved = ([path, text]) => [path.startsWith(`${from}/`) ? to + path.slice(from.length) : path, text];
    this.files = Object.fromEntries(Object.entries(this.files).map(moved));
  }

  resave(random) {
    const all = Object.entries(this.files);
    this.write(...all[random(all.length)], false);
  }

  write(path, text, byRename) {
    const target = join(this.dir, path);
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.writeFileSync(byRename ? `${target}.tmp` : target, text);
    if (byRename) fs.renameSync(`${target}.tmp`, target);
  }

  remove(path) {
    fs.rmSync(join(this.dir, path));
    for (let folder = dirname(join(this.dir, path)); !fs.readdirSync(folder).length; folder = dirname(folder))
      fs.rmdirSync(folder);
  }
}
