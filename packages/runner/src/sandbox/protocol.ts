// What the host and a sandbox tell each other. All of it survives JSON.
import type {
  FrameworkName,
  Hits,
  LogLine,
  PlannedSpec,
  Problem,
  TestFilter,
  TestStatus,
} from '@tammar/core';
import type { ScriptPosition } from '../launchers/launcher.js';

/** The core's constant, repeated so that a sandbox need not load the core. */
export const PAGE: typeof import('@tammar/core').PAGE = '';

/** What holds for every job, and so can be applied before there is one. */
export interface Settings {
  framework: FrameworkName;
  /** This and the next two are the text of an expression. */
  options: string;
  setup: string | undefined;
  teardown: string | undefined;
  maxLogs: number;
  reportConsoleErrors: boolean;
  reportRejections: boolean;
  sharedPage: boolean;
  /** Milliseconds; 0 waits for ever, as a person with a debugger needs. */
  hangTimeout: number;
}

export interface Job {
  /** The spec files to load, in order. */
  specs: string[];
  /** Those whose tests run, and perhaps `PAGE`. */
  planned: PlannedSpec[];
  filter: TestFilter | undefined;
}

/** A `Problem` before its stack is mapped. */
export interface Failure {
  message: string;
  stack?: string;
  expected?: string;
  actual?: string;
  /** The build problem that the error stood for. */
  problem?: Problem;
}

/** On whose behalf code runs. Tests go by their number: their `declared` events count from 0. */
export interface Activity {
  spec: string;
  test?: number;
  /** The suite whose `beforeAll` or `afterAll` hook runs. */
  suite?: string[];
}

export type SandboxEvent =
  | { type: 'declared'; id: string; spec: string; file: string; name: string[]; at: ScriptPosition[] }
  | { type: 'focus'; spec: string; file: string; at: ScriptPosition[] }
  | { type: 'root-hook'; spec: string }
  /** Loading is over, and the framework starts. */
  | { type: 'loaded' }
  /** Sent before the code runs, in case it never returns. `stake` is the tests that wait for a hook. */
  | { type: 'began'; activity: Activity; stake?: number[] }
  /** A stretch of code ended: a module's evaluation, or else part of an activity. */
  | { type: 'ran'; owner: Activity | { module: string }; hits: Hits; uses: string[] }
  | { type: 'result'; test: number; status: TestStatus; duration: number }
  /** With no owner, the host looks for one in the stack. */
  | { type: 'failure'; owner?: Activity; failure: Failure }
  | { type: 'log'; owner: Activity; line: LogLine; at: ScriptPosition[] }
  /** A file was fetched or loaded: a served path, or an absolute one. With no spec, it counts for the activity. */
  | { type: 'read'; path: string; spec?: string }
  /** The activity in hand has made the sandbox useless. What comes after is ignored. */
  | { type: 'halted'; failure: Failure }
  | { type: 'done' };

/** Delivers before it returns, as the code that runs next may never yield. An empty batch is a heartbeat. */
export type Send = (events: SandboxEvent[]) => void;
