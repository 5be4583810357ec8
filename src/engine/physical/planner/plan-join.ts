import { refTo } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { SMALL_ROWS } from '../../logical/optimizer/optimize.ts';
import type { Join, JoinKind, Plan } from '../../logical/plan.ts';
import { DEFAULT_SETTINGS } from '../../runtime/settings.ts';
import type {
  Build,
  HashJoin,
  HashPartitioning,
  JoinStrategy,
  PhysicalPlan,
  Side,
} from '../plan.ts';
import { splitCondition } from './join-condition.ts';
import type { JoinCondition } from './join-condition.ts';
import { fieldBehind, readsFrom, savingWork, through, withKeyFilters } from './key-filters.ts';
import type { WantedKeys } from './key-filters.ts';
import {
  exchange,
  exchangeAsSpark,
  isClusteredBy,
  partitionsFor,
  projection,
  withKeyFields,
} from './nodes.ts';
import type { Keyed } from './nodes.ts';
import { measured, planned } from './planning.ts';
import type { Planning, PlanningContext, Size } from './planning.ts';
import { fillsShuffle, followsSpark, sizeForSpark, sortedBy } from './spark-order.ts';
import { spreadProbeSide } from './spread-join.ts';

/** Where rows may lie anywhere, a copy of this much on each executor costs less than a shuffle. */
const CHEAP_BROADCAST_BYTES = 64 * 2 ** 20;
/** A filter by keys that lets more of the rows through costs more than it saves. */
const USEFUL_SELECTIVITY = 0.5;

/** One side, planned and counted. */
interface KnownSide extends Keyed, Size {
  readonly side: Side;
}

function opposite(side: Side): Side {
  return side === 0 ? 1 : 0;
}

/** Whether the result holds the rows of this side that have no match. */
function keepsUnmatched(how: JoinKind, side: Side): boolean {
  return side === 0 ? !['inner', 'right', 'semi'].includes(how) : how === 'right' || how === 'full';
}

/** A side can go to every task only if no task needs to know what the others matched in it. */
function canBroadcast(how: JoinKind, side: Side): boolean {
  return !keepsUnmatched(how, side) && !(side === 0 && how === 'semi');
}

function hasBroadcastHint(side: Plan): boolean {
  let plan = side;
  while (plan.kind !== 'broadcast' && 'input' in plan) plan = plan.input;
  return plan.kind === 'broadcast';
}

/** Chooses how one join runs. It counts the side that is likely smaller, and the other only if it must. */
class JoinPlanner {
  readonly #condition: JoinCondition;
  readonly #isFree: boolean;
  /** The hints from further up that no input has taken yet. */
  #wanted: readonly WantedKeys[];

  constructor(
    private readonly join: Join,
    wanted: readonly WantedKeys[],
    private readonly context: PlanningContext,
  ) {
    this.#condition = splitCondition(join);
    this.#isFree = context.isFree(join) && context.largestRows(join) > SMALL_ROWS;
    this.#wanted = wanted;
  }

  *plan(): Planning<PhysicalPlan> {
    const isLikeSpark =
      followsSpark(this.context.largestRows(this.join), this.context) &&
      this.#condition.keys[0].length > 0;
    const join = isLikeSpark ? yield* this.#chooseAsSpark() : yield* this.#choose();
    return withKeyFilters(join, this.#wanted);
  }

  *#choose(): Planning<HashJoin> {
    const first = yield* this.#count(this.#firstSide(), []);
    const side = opposite(first.side);
    const hasNoChoice = this.#isFree || !canBroadcast(this.join.how, side);
    if (this.#shouldBroadcast(first, hasNoChoice)) {
      const build = this.#build(first, true);
      const own = this.#ownHint(first, build);
      const hints = [...own, ...this.#takeHints(side, own[0]?.selectivity)];
      const rows = yield* planned(this.join.inputs[side], hints);
      const probe = this.#isFree ? this.#spread(rows, first) : rows;
      return this.#joined(probe, this.#condition.keys[side], build, first.side);
    }
    const keysOnly = this.#fits(first) ? this.#ownHint(first, this.#buildKeys(first)) : [];
    const second = yield* this.#count(side, keysOnly);
    if (this.#shouldBroadcast(second, true)) return this.#broadcasting(second, first);
    return this.#shuffled(first.side === 0 ? [first, second] : [second, first]);
  }

  /** For small sides, whose rows are to come in Spark's order. */
  *#chooseAsSpark(): Planning<PhysicalPlan> {
    const { join, context } = this;
    const candidates = ([1, 0] as const).filter((side) => canBroadcast(join.how, side));
    const hinted = candidates.filter((side) => this.#isHinted(side));
    const sizes = join.inputs.map((input) => sizeForSpark(input, context));
    const sized = hinted.length > 0 ? hinted : candidates.filter((side) => sizes[side] < Infinity);
    const smallest = sized.sort((a, b) => sizes[a] - sizes[b]).at(0);
    const first = yield* this.#count(smallest ?? 1, []);
    const side = opposite(first.side);
    if (smallest !== undefined && this.#shouldBroadcast(first, false)) {
      const probe = yield* planned(join.inputs[side]);
      const build = { ...this.#build(first, true), isReversed: followsSpark(first.rows, context) };
      return this.#joined(probe, this.#condition.keys[side], build, first.side);
    }
    const second = yield* this.#count(side, []);
    const sides = first.side === 0 ? [first, second] : [second, first];
    if (sides.every(({ rows }) => followsSpark(rows, context))) return this.#adapted(sides);
    const sent = [first, second].find((known) => this.#shouldBroadcast(known, false));
    return sent ? this.#broadcasting(sent, sides[opposite(sent.side)]) : this.#shuffled(sides);
  }

  /** Spark shuffles sides whose sizes it does not know. It then broadcasts one after all, or merges them. */
  #adapted(sides: readonly KnownSide[]): PhysicalPlan {
    const { join, context } = this;
    const keyCount = ({ side, rows }: KnownSide): number =>
      Math.min(rows, context.estimates.distinct(join.inputs[side], this.#condition.keys[side]));
    const fills = sides.map((known) => fillsShuffle(keyCount(known), context));
    const isWorthSending = (side: Side): boolean =>
      keepsUnmatched(join.how, opposite(side))
        ? !fills[side] || fills[opposite(side)]
        : fills[side];
    // A side that lies by the keys already has no shuffle to be judged by. The left is ready first.
    const sent = sides.find(
      (known) =>
        this.#shouldBroadcast(known, false) &&
        (isClusteredBy(known.plan, known.refs) || isWorthSending(known.side)),
    );
    if (!sent) return this.#merged(sides);
    const other = sides[opposite(sent.side)];
    const probe = exchangeAsSpark(other.plan, other.keys, 1, context);
    const build = { ...this.#build(sent, true), isReversed: true };
    return this.#joined(probe, other.refs, build, sent.side);
  }

  /** The rows of a sort-merge join, which come in the order of their keys. */
  #merged(sides: readonly KnownSide[]): PhysicalPlan {
    const joined = this.#shuffled(sides);
    // Spark rewrites keys that may match nulls, and then cannot tell how its rows lie.
    const partitioning = this.#condition.nullSafe.includes(true) ? undefined : joined.partitioning;
    if (joined.how !== 'full')
      return { ...joined, partitioning, probe: sortedBy(joined.probe, joined.probeKeys) };
    const [left, right] = sides;
    const keys = left.refs.map((key, i) => makeCall('coalesce', [key, right.refs[i]]));
    const withKeys = { ...joined, output: [...left.plan.output, ...right.plan.output] };
    return sortedBy(withKeys, keys, joined.output);
  }

  #broadcasting(sent: KnownSide, other: KnownSide): HashJoin {
    return this.#joined(other.plan, other.refs, this.#build(sent, true), sent.side);
  }

  #spread(probe: PhysicalPlan, { side, rows }: KnownSide): PhysicalPlan {
    const { join, context } = this;
    if (!['inner', 'left', 'right'].includes(join.how)) return probe;
    const keys = context.estimates.distinct(join.inputs[side], this.#condition.keys[side]);
    return spreadProbeSide(probe, join, opposite(side), rows / keys, context);
  }

  #firstSide(): Side {
    const { how, inputs } = this.join;
    const byRule = how === 'right' ? 0 : 1;
    const hinted = ([byRule, opposite(byRule)] as const).find((side) => this.#isHinted(side));
    if (hinted !== undefined) return hinted;
    if (!this.#isFree) return byRule;
    const [own, other] = [byRule, opposite(byRule)].map((side) =>
      this.context.estimates.rows(inputs[side]),
    );
    const isOtherOfUse =
      canBroadcast(how, opposite(byRule)) || this.#selectivity(byRule, other) < USEFUL_SELECTIVITY;
    return other < own && isOtherOfUse ? opposite(byRule) : byRule;
  }

  #isHinted(side: Side): boolean {
    return canBroadcast(this.join.how, side) && hasBroadcastHint(this.join.inputs[side]);
  }

  *#count(side: Side, own: readonly WantedKeys[]): Planning<KnownSide> {
    const input = this.join.inputs[side];
    const hints = savingWork([...own, ...this.#takeHints(side)]);
    const keyed = withKeyFields(yield* planned(input, hints), this.#condition.keys[side]);
    return { ...keyed, ...(yield* measured(keyed.plan, this.context.estimates.rows(input))), side };
  }

  #fits({ rows, bytes }: Size): boolean {
    const { broadcastRows, neverBroadcasts } = this.context.settings;
    if (neverBroadcasts) return false;
    const mayExceed = this.#isFree && broadcastRows >= DEFAULT_SETTINGS.broadcastRows;
    return rows <= broadcastRows || (mayExceed && bytes <= CHEAP_BROADCAST_BYTES);
  }

  /** With no keys there is nothing to shuffle by, so some side must be sent, whatever its size. */
  #shouldBroadcast(known: KnownSide, isLastChance: boolean): boolean {
    if (!canBroadcast(this.join.how, known.side)) return false;
    if (this.#isHinted(known.side)) return true;
    return this.#fits(known) || (isLastChance && known.keys.length === 0);
  }

  /** The share of a side's rows that can match so many rows of the other side. */
  #selectivity(side: Side, otherRows: number): number {
    const keys = this.#condition.keys[side];
    const isTestable = keys.length > 0 && keys.every((key) => fieldBehind(key) !== undefined);
    if (!this.#isFree || !isTestable || keepsUnmatched(this.join.how, side)) return 1;
    return Math.min(1, otherRows / this.context.estimates.distinct(this.join.inputs[side], keys));
  }

  /** Tells the other side which keys the known one has, if they are few. */
  #ownHint(known: KnownSide, build: Build): WantedKeys[] {
    const side = opposite(known.side);
    const selectivity = this.#selectivity(side, known.rows);
    return selectivity < USEFUL_SELECTIVITY
      ? [{ keys: this.#condition.keys[side], build, selectivity, savesWork: false }]
      : [];
  }

  /** Hands a side the hints that it can apply, but for those that drop fewer rows than this join will. */
  #takeHints(side: Side, ownSelectivity = 1): WantedKeys[] {
    const { how, inputs } = this.join;
    // Dropping rows from a side that is padded with nulls would only pad more.
    if (keepsUnmatched(how, opposite(side))) return [];
    const taken: WantedKeys[] = [];
    const left: WantedKeys[] = [];
    for (const hint of this.#wanted) {
      const own = readsFrom(hint, inputs[side].output) ? hint : this.#acrossKeys(hint, side);
      if (own && own.selectivity < ownSelectivity) taken.push(own);
      else left.push(hint);
    }
    this.#wanted = left;
    return taken;
  }

  /** In an inner join, what holds of one side's keys holds of the other's. */
  #acrossKeys(hint: WantedKeys, side: Side): WantedKeys | undefined {
    if (this.join.how !== 'inner') return undefined;
    const { keys } = this.#condition;
    const fields = this.join.inputs[opposite(side)].output;
    const pairs = keys[opposite(side)].flatMap((key, i) => {
      const field = fields.find(({ id }) => key.kind === 'field' && id === key.id);
      return field ? { field, expr: keys[side][i] } : [];
    });
    return through(
      hint,
      pairs.map(({ field }) => field),
      pairs.map(({ expr }) => expr),
    );
  }

  #build({ plan, keys }: Keyed, isBroadcast: boolean): Build {
    const { nullSafe } = this.#condition;
    return { kind: 'build', input: plan, keys, nullSafe, isBroadcast, output: plan.output };
  }

  #buildKeys(known: Keyed): Build {
    const fields = known.plan.output.filter(({ id }) => known.keys.includes(id));
    return this.#build({ ...known, plan: projection(known.plan, fields.map(refTo), fields) }, true);
  }

  #shuffled(sides: readonly KnownSide[]): HashJoin {
    const [left, right] = sides;
    const { how } = this.join;
    const needed = partitionsFor(left.rows + right.rows, this.context);
    const counts = sides.map((known) => this.#reusableCount(known, needed));
    const count = counts[0] ?? counts[1] ?? needed;
    const placed = sides.map(({ plan, keys }, side) => {
      if (keys.length === 0) return exchange(plan, { kind: 'single' });
      return counts[side] === count ? plan : exchange(plan, { kind: 'hash', keys, count });
    });
    const isLeftSmaller = this.#isFree && how === 'inner' && left.rows < right.rows;
    const buildSide = how === 'right' || isLeftSmaller ? 0 : 1;
    const probeSide = opposite(buildSide);
    const build = this.#build({ ...sides[buildSide], plan: placed[buildSide] }, false);
    const joined = this.#joined(placed[probeSide], sides[probeSide].refs, build, buildSide);
    return { ...joined, partitioning: sharedPartitioning(how, sides, count) };
  }

  /** The number of a side's partitions, if it lies by the join's keys already, and in enough of them. */
  #reusableCount({ plan: { partitioning }, keys }: KnownSide, needed: number): number | undefined {
    const isReusable =
      this.context.isFree(this.join) &&
      partitioning?.keys.length === keys.length &&
      partitioning.keys.every((holders, i) => holders.includes(keys[i])) &&
      4 * partitioning.count >= needed;
    return isReusable ? partitioning.count : undefined;
  }

  #joined(
    probe: PhysicalPlan,
    probeKeys: readonly Expr[],
    build: Build,
    buildSide: Side,
  ): HashJoin {
    const { how, output, inputs, isWatched } = this.join;
    const strategy: JoinStrategy = {
      exchange: build.isBroadcast ? 'broadcast' : 'shuffle',
      buildSide,
    };
    const isOwn = (id: number): boolean => inputs[0].output.some((field) => field.id === id);
    const mark = how === 'mark' ? output.find(({ id }) => !isOwn(id))?.id : undefined;
    const { rest } = this.#condition;
    const { partitioning } = probe;
    return {
      kind: 'join',
      how,
      strategy,
      probe,
      probeKeys,
      build,
      rest,
      mark,
      isWatched,
      output,
      partitioning,
    };
  }
}

/** After a shuffle, the keys of each side that is never padded with nulls say where a row lies. */
function sharedPartitioning(
  how: JoinKind,
  [left, right]: readonly Keyed[],
  count: number,
): HashPartitioning | undefined {
  if (how === 'full' || left.keys.length === 0) return undefined;
  const holders = how === 'inner' ? [left, right] : how === 'right' ? [right] : [left];
  return { keys: left.keys.map((_, i) => holders.map(({ keys }) => keys[i])), count };
}

export function planJoin(
  join: Join,
  wanted: readonly WantedKeys[],
  context: PlanningContext,
): Planning<PhysicalPlan> {
  return new JoinPlanner(join, wanted, context).plan();
}
