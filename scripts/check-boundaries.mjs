import { checkBoundaries } from './workspace/boundaries.mjs';
import { REPO } from './workspace/packages.mjs';
import { checkRootManifest } from './workspace/root-manifest.mjs';

const faults = [...checkBoundaries(REPO), ...checkRootManifest(REPO)];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
