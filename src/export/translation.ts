import type { JobOptions } from '../common/job-options.ts';
import type { Session } from '../engine/api/session.ts';
import { spellingOf } from './column-names.ts';
import { Inputs } from './inputs.ts';
import type { Lineage } from './lineage.ts';
import { Placements } from './placement.ts';
import type { Step } from './python/code.ts';
import { Stages } from './stages.ts';
import { Tables } from './tables.ts';

/** What the parts of one export share. */
export class Translation {
  /** Where the script differs from the work here, a sentence each. */
  readonly notes = new Set<string>();
  readonly tables = new Tables(this);
  readonly stages = new Stages(this);
  readonly inputs = new Inputs(this);
  readonly placements: Placements;
  /** A column's name in the script. */
  readonly spell: (name: string) => string;

  /** `names` are those that the user gave to plans and stages. */
  constructor(
    readonly session: Session,
    readonly lineage: Lineage,
    readonly names: ReadonlyMap<object, string>,
    readonly materializes: boolean,
    readonly options: JobOptions,
  ) {
    this.placements = new Placements(lineage, session, options, this.notes);
    const columns = [...lineage.plans].flatMap(({ output }) => output.map(({ name }) => name));
    this.spell = spellingOf([...new Set(columns)]);
  }

  name(thing: object, step: Step): void {
    const hint = this.names.get(thing);
    if (hint !== undefined) Object.assign(step, { hint, isNamed: true });
  }
}
