// `size` TypeScript modules, each with a spec file of ten tests. Modules form chains of ten, and each uses one
// of twenty shared files. Specs need only `describe` and `it`, so every runner takes them as they are.
import { guard } from './edit-site.mjs';

const CHAIN = 10;
const SHARED = 20;

const pathOf = (index) => `depot${Math.floor(index / CHAIN)}/van${index}`;

const shared = `export function within(value: number, least: number, most: number): number {
  if (value > most) return most;
  return value < least ? least : value;
}

export function weigh(city: string, kilos: number): string {
  return kilos === 0 ? \`nothing to \${city}\` : \`\${kilos} kg to \${city}\`;
}
`;

/** Every module imports this, and one test enters it. */
const customs = (edit) => `export function declare(value: number): string {
  ${guard('value', edit)}
  return \`worth \${value}\`;
}
`;

const source = (index, edit) => `import { declare } from '../shared/customs';
import { weigh, within } from '../shared/scale${index % SHARED}';
${index % CHAIN ? `import { position as ahead } from './van${index - 1}';\n` : ''}
export interface Parcel {
  city: string;
  kilos: number;
}

export class Van {
  private readonly parcels: Parcel[] = [];

  load(parcel: Parcel): this {
    const twin = this.parcels.find((other) => other.city === parcel.city);
    if (twin) twin.kilos += parcel.kilos;
    else this.parcels.push({ ...parcel });
    return this;
  }

  weight(): number {
    return this.parcels.reduce((kilos, parcel) => kilos + parcel.kilos, 0);
  }

  manifest(): string {
    return this.parcels.map((parcel) => weigh(parcel.city, parcel.kilos)).join('; ');
  }
}

export function postage(kilos: number, express: boolean): number {
  ${guard('kilos', edit)}
  return within(kilos, 1, 30) * (express ? 3 : 2);
}

export function zone(distance: number): string {
  switch (Math.floor(distance / 100)) {
    case 0:
      return 'local';
    case 1:
      return 'regional';
    default:
      return declare(distance);
  }
}

export async function track(code: number): Promise<number> {
  return (await Promise.resolve(code)) + ${index};
}

export function position(): number {
  return ${index % CHAIN ? 'ahead() + 1' : '0'};
}
`;

const spec = (
  index,
  abroad,
) => `import { position, postage, track, Van, zone } from '../../src/${pathOf(index)}';
import { equal } from '../equal';

describe('van${index}', () => {
  const box = { city: 'Bern', kilos: 4 };
  it('leaves empty', () => equal(new Van().weight(), 0));
  it('weighs its load', () => equal(new Van().load(box).load({ ...box, city: 'Chur' }).weight(), 8));
  it('joins parcels to one city', () => equal(new Van().load(box).load(box).manifest(), '8 kg to Bern'));
  it('lists an empty parcel', () => equal(new Van().load({ ...box, kilos: 0 }).manifest(), 'nothing to Bern'));
  it('charges by weight', () => equal(postage(5, false), 10));
  it('charges more for express', () => equal(postage(5, true), 15));
  it('knows what is near', () => equal(zone(20), 'local'));
  it('knows what is far', () => equal(${abroad ? "zone(900), 'worth 900'" : "zone(120), 'regional'"}));
  it('tracks', async () => equal(await track(7), ${index + 7}));
  it('keeps its place', () => equal(position(), ${index % CHAIN}));
});
`;

const equal = `export function equal<Value>(got: Value, wanted: Value): void {
  if (got !== wanted) throw new Error(\`Got \${got} in place of \${wanted}.\`);
}
`;

const compilerOptions = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  isolatedModules: true,
  sourceMap: true,
  rootDir: '.',
};

export function typescriptWorkload(size) {
  // The middle of a chain, so five spec files load it.
  const edited = Math.min(size - 1, Math.floor(size / 2 / CHAIN) * CHAIN + CHAIN / 2);
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'test/equal.ts': equal,
    'src/shared/customs.ts': customs(0),
  };
  for (let index = 0; index < SHARED; index++) files[`src/shared/scale${index}.ts`] = shared;
  for (let index = 0; index < size; index++) {
    files[`src/${pathOf(index)}.ts`] = source(index, 0);
    files[`test/${pathOf(index)}.spec.ts`] = spec(index, index === edited);
  }
  return {
    name: `typescript-${size}`,
    title: `TypeScript, ${size} modules, ${size * 10} tests`,
    tests: size * 10,
    extension: 'ts',
    loader: { loader: 'ts-loader', options: { transpileOnly: true } },
    packages: [],
    files,
    module: { path: `src/${pathOf(edited)}.ts`, textAt: (edit) => source(edited, edit) },
    helper: { path: 'src/shared/customs.ts', textAt: customs },
  };
}
