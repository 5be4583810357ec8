import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import type { Vector } from '../../engine/values/vectors.ts';
import { selectInstances } from '../instances.ts';
import type { Values } from '../params.ts';
import { slotsOf } from '../schema.ts';
import { growForest } from '../tree/grow-forest.ts';
import type { Forest } from '../tree/grow-forest.ts';
import type { ForestParams, TREE_PARAMS } from '../tree/params.ts';
import { flatten, rawScores, scoreForest } from '../tree/score-forest.ts';
import type { FlatForest } from '../tree/score-forest.ts';
import { classifierRoles, classify, classifyOne } from './classifier.ts';

export function fitForest(
  stage: string,
  dataset: DataFrame,
  params: ForestParams,
  options?: JobOptions,
): Promise<Forest> {
  const roles = classifierRoles(stage, dataset, params);
  const slots = slotsOf(dataset.field(params.featuresCol));
  return selectInstances(dataset, roles).run(growForest, { roles, slots, params }, options);
}

interface Owner {
  readonly kind: string;
  readonly params: Values<typeof TREE_PARAMS>;
}

/** The predictions of a tree or forest model. */
export class Voter {
  #flat: ReturnType<typeof flatten> | undefined;

  constructor(
    private readonly owner: Owner,
    private readonly forest: Forest,
    private readonly vote: 'counts' | 'shares',
  ) {}

  transform(dataset: DataFrame): DataFrame {
    const { kind, params } = this.owner;
    return classify(
      kind,
      dataset,
      params,
      (features) => scoreForest([features], { type: 'vector', data: this.#data() }),
      { link: 'shares' },
    );
  }

  predict(features: Vector): number {
    return classifyOne(features, (input) => rawScores(input, this.#data()), { link: 'shares' });
  }

  #data(): FlatForest {
    this.#flat ??= flatten(this.forest, this.vote);
    return { ...this.#flat, stage: this.owner.kind, column: this.owner.params.featuresCol };
  }
}
