// What Python needs to make a class of each declared stage.
import { internalError } from '../../common/errors.ts';
import { isMissingMember } from '../../common/missing-members.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import { CLASSES } from '../../ml/classes.ts';
import { specsOf } from '../../ml/declaration.ts';
import type { DeclaredClass } from '../../ml/declaration.ts';
import { missingParamsOf } from '../../ml/missing-members.ts';
import { Model } from '../../ml/model.ts';
import type { Param } from '../../ml/params.ts';
import { EstimatorBase } from '../../ml/roles/estimator.ts';
import { EvaluatorBase } from '../../ml/roles/evaluator.ts';
import { TransformerBase } from '../../ml/roles/transformer.ts';
import { Params } from '../../ml/stage.ts';
import { exported } from './stage-values.ts';

type Form = 'method' | 'property';

/** Python has its own members for what these give. */
const BASES: readonly unknown[] = [
  Object,
  Params,
  EstimatorBase,
  EvaluatorBase,
  TransformerBase,
  Model,
].map((Base) => Base.prototype);

/** The members that are not for users, or that PySpark's classes have in another form. */
const HIDDEN = new Set([
  'applyTo',
  'constructor',
  'copy',
  'getMetrics',
  'heading',
  'measure',
  'members',
  'model',
  'rootNode',
  'scorer',
  'setParams',
  'train',
  'warnings',
  'withLeaves',
]);

const BY_RANGE = { integer: 'toInt', number: 'toFloat', boolean: 'toBoolean', choice: 'toString' };

/** A parameter with no range has the first of Python's `TypeConverters` whose sample it accepts. */
const BY_SAMPLE = {
  toString: 'auto',
  toListString: ['name'],
  toVector: Vectors.dense(1, 2),
  toListFloat: [0.25, 0.5, 0.75],
  toListInt: [2, 3],
  toListListFloat: [[0.25, 0.5, 0.75]],
};

function converterOf({ range, accepts }: Param<unknown>): string {
  if (range) return BY_RANGE[range.type];
  return Object.entries(BY_SAMPLE).find(([, sample]) => accepts(sample))?.[0] ?? 'identity';
}

function roleOf({ prototype }: DeclaredClass): string {
  if (prototype instanceof Model) return 'model';
  if (prototype instanceof EvaluatorBase) return 'evaluator';
  return prototype instanceof EstimatorBase ? 'estimator' : 'transformer';
}

export function classNamed(kind: string): DeclaredClass {
  const Class = CLASSES.get(kind);
  if (!Class) throw internalError(`Python asked for the stage "${kind}", which is unknown`);
  return Class;
}

/** The public members of an object, or of a class if it is given the prototype. */
export function membersOf(object: object): [name: string, form: Form][] {
  const forms = new Map<string, Form>();
  for (let owner = object; !BASES.includes(owner); owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (HIDDEN.has(name) || forms.has(name) || isMissingMember(owner, name)) continue;
      forms.set(name, typeof value === 'function' ? 'method' : 'property');
    }
  }
  return [...forms];
}

export function list(sparkPackage: string): object[] {
  return [...CLASSES]
    .filter(([, Class]) => Class.declaration.sparkPackage === sparkPackage)
    .map(([kind, Class]) => ({ kind, hasSummary: 'summary' in Class.prototype }));
}

export function describe(kind: string): object {
  const Class = classNamed(kind);
  const { declaration } = Class;
  const specs = specsOf(Class);
  return {
    role: roleOf(Class),
    sparkPackage: declaration.sparkPackage,
    setOnly: declaration.setOnly ?? [],
    params: Object.entries(specs).map(([name, spec]) => ({
      name,
      doc: spec.doc,
      default: exported(spec.fallback),
      converter: converterOf(spec),
    })),
    lacking: missingParamsOf(declaration).filter(({ name }) => !(name in specs)),
    members: membersOf(Class.prototype),
  };
}
