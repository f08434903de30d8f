import { HIGH, X } from '../../../../formats/dump/change-log.js';
import type { Gate } from '../../../../logic/gate.js';
import type { Signal } from '../../../../netlist/module.js';
import { type Control, controlsOf, type Register } from '../../../../netlist/register.js';
import { stateAfter, type Wires, withAllChanged } from '../../../../netlist/register-step.js';
import { halvesOf } from '../../../../simulation/dump/event-simulator.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import { checkTimed } from '../../../../simulation/dump/simulated-graph.js';
import { isXOrZ } from '../../../../simulation/four-values.js';
import { isWithinTimestamp } from './delta-cycles.js';
import type { WalkContext, WalkRequest, WalkStep } from './step.js';
import { holdsSince } from './through-gate.js';
import type { Carried, Interval, Stirring, Unknown } from './unknown.js';

/** A register's next state as a lazy expression. A `later` part is walked only if the result depends on it. */
type Term = Carried | { readonly later: WalkRequest } | { readonly gate: Gate; readonly terms: readonly Term[] };

/** The last time at which anything that could act on a register changed, and what those pins then carry. */
interface Event {
  readonly time: number;
  readonly pins: ReadonlyMap<Signal, Interval>;
}

/**
 * What the X in a register stands for. The walk goes back from event to event, such as a clock edge or the end of a reset,
 * until one has stored something other than what the register `held` before. Times are those at the register's pins, and
 * its output shows each change `delay` later.
 */
export function* throughRegister(context: WalkContext, q: Signal, moment: number): WalkStep<Interval> {
  const { history, deltas, delays, unknowns, deadline, start } = context;
  const register = history.graph.register(q) as Register;
  checkTimed(register);
  context.sampling.passed.add(register);
  const shownAt = deltas.wholeTime(q, moment);
  const delay = delays.of(q);
  const onset = Math.max(start, history.since(q, shownAt) - delay);
  for (let time = context.reach === 'all' ? Math.max(start, shownAt - delay) : onset; ; ) {
    deadline.check();
    const isFlipFlop = register.kind === 'flip-flop';
    const idleSince = isFlipFlop ? undefined : holdsSince(context, register.d, q, time);
    const event = yield* lastEvent(context, register, { time, isEarlier: time < shownAt }, idleSince);
    const isFirst = event.time <= start;
    const stirring = stirringOf(register, event, history);
    const held: Term = { later: { signal: q, time: event.time - 1 + delay, isEarlier: true } };
    const [sample, raceSample] = context.sampling.timesOf(register, event.time);
    const stored = termAfter(context, register, held, event, sample);
    if (isFlipFlop && stored !== held) context.sampling.noteEdge(register, event.time);
    // A flip-flop whose enable is off stores its own output. Then all the edges since the enable went off are skipped.
    const isLoaded = register.loads.some((load) => mayAct(load, event.pins.get(load.signal)));
    const disabledSince =
      isFlipFlop && stored !== held && !isLoaded && stirring.orElse === undefined
        ? holdsSince(context, register.d, q, sample)
        : undefined;
    const term = disabledSince === undefined ? stored : held;

    if (
      term === held &&
      !isFirst &&
      stirring.orElse === undefined &&
      isXOrZ(history.valueAt(q, event.time - 1 + delay))
    ) {
      time = Math.min(
        event.time - 1,
        disabledSince === undefined ? Infinity : Math.max(Math.ceil(disabledSince), onset),
      );
      continue;
    }

    if (term !== held) context.sampling.storing.add(register);
    const since = isFirst ? start : event.time + delay;
    const follow = (term: Term): WalkStep<Carried> =>
      evaluate(context, register, since, term, isFirst ? held : undefined);
    const regular = yield* follow(term);
    let wire = regular;
    // If that gives a known value, the X may be due to a race: with the edge of a flip-flop, or as a latch closed.
    if (typeof wire === 'number' && isFlipFlop && term !== held && event.time >= onset)
      wire = yield* follow(termAfter(context, register, held, event, raceSample));
    if (typeof wire === 'number' && !isFlipFlop && !isFirst && isClosing(register, event) && event.time >= onset)
      wire = yield* follow({ later: { signal: register.d, time: raceSample, isEarlier: true } });
    if (typeof wire !== 'number' && wire !== regular) context.sampling.lateTakers.add(q);
    if (typeof wire !== 'number') return unknowns.stored(q, since, wire, stirring);

    // By the netlist the register has a value. So its model is pessimistic about an X clock, or is slow, or is broken.
    const control = yield* unknownControl(register, event, start);
    if (control)
      return unknowns.stored(q, since, unknowns.pessimisticX(q, since, wire, control).wire as Unknown, stirring);
    if (event.time + delays.tolerance <= (term === held ? onset + delay : shownAt))
      return unknowns.root(q, 'model', shownAt);
    if (isFirst) return { wire, since };
    time = event.time - 1;
  }
}

/** A latch whose data has been its own state since `idleSince` counts as closed from then on. */
function* lastEvent(
  context: WalkContext,
  register: Register,
  when: Omit<WalkRequest, 'signal'>,
  idleSince?: number,
): WalkStep<Event> {
  const { time } = when;
  const pins = new Map<Signal, Interval>();
  function* read(signal: Signal): WalkStep<Interval> {
    const interval = context.unknowns.read(signal, time, yield { signal, ...when });
    pins.set(signal, interval);
    return interval;
  }
  let isOverridden = false;
  for (const load of register.loads.toReversed()) {
    const control = yield* read(load.signal);
    if (!mayAct(load, control)) continue;
    yield* read(load.value);
    isOverridden = typeof control.wire === 'number';
    if (isOverridden) break;
  }
  const { clock, kind, d } = register;
  if (clock && !isOverridden && idleSince === undefined && mayAct(clock, yield* read(clock.signal)) && kind === 'latch')
    yield* read(d);
  const changes = [...pins.values()].map(({ since }) => since);
  return { time: Math.min(time, Math.ceil(Math.max(idleSince ?? context.start, ...changes))), pins };
}

/** A restless control may act at any moment. One that is known to act lets a restless value through. */
function stirringOf({ clock, d, loads }: Register, { time, pins }: Event, history: DumpHistory): Stirring {
  const isRestless = (wire?: Carried): boolean => typeof wire === 'object' && wire.isRestless;
  const [first, ...others] = [...(clock ? [{ ...clock, value: d }] : []), ...loads]
    .filter(({ signal }) => isRestless(pins.get(signal)?.wire))
    .map(({ value }) => Math.min(X, history.valueAt(value, time)));
  return {
    isRestless: [...pins.values()].some(({ wire }) => isRestless(wire)),
    orElse: others.every((other) => other === first) ? first : X,
  };
}

function isClosing({ clock }: Register, { time, pins }: Event): boolean {
  const gate = clock && pins.get(clock.signal);
  return gate !== undefined && gate.since === time && !mayAct(clock as Control, gate);
}

function mayAct({ isActiveHigh }: Control, interval: Interval | undefined): boolean {
  return interval !== undefined && interval.wire !== Number(!isActiveHigh);
}

function termAfter(
  { history, start }: WalkContext,
  register: Register,
  held: Term,
  { time, pins }: Event,
  sample: number,
): Term {
  const at = (signal: Signal, time: number): Term => {
    const value = isWithinTimestamp(time) ? undefined : history.valueAt(signal, time);
    return value === undefined || isXOrZ(value) ? { later: { signal, time, isEarlier: true } } : value;
  };
  const [clocked, loaded] = halvesOf(register);
  const clock = clocked.kind === 'flip-flop' ? clocked.clock?.signal : undefined;
  const wires: Wires<Term> = {
    logic: history.graph.netlist.logic,
    isPowerUp: time <= start,
    // `held` differs from whatever a pin has now, so each level-sensitive pin counts as changed, and acts anew.
    before: (pin) =>
      pin !== clock ? held : (pins.get(pin) as Interval).since < time ? wires.now(pin) : at(pin, time - 1),
    now: (pin) => pins.get(pin)?.wire ?? at(pin, time),
    truth: (term) => (typeof term === 'number' ? term === HIGH : undefined),
    apply: (gate, terms) => ({ gate, terms }),
  };
  const sampling = {
    ...wires,
    now: (pin: Signal) => (pin === clocked.d && clock !== undefined ? at(pin, sample) : wires.now(pin)),
  };
  const state = clocked.clock && pins.has(clocked.clock.signal) ? stateAfter(clocked, held, sampling) : held;
  const loads = loaded?.loads.filter(({ signal }) => pins.has(signal)) ?? [];
  return loaded ? stateAfter({ ...loaded, loads }, state, withAllChanged(wires, held)) : state;
}

/** Follows the parts of a term that matter. `powerUp` is the part that stands for the state before the dump. */
function* evaluate(
  context: WalkContext,
  register: Register,
  since: number,
  term: Term,
  powerUp?: Term,
): WalkStep<Carried> {
  const { unknowns, history, start } = context;
  const { q } = register;
  if (term === powerUp) {
    const held = start === history.dump.start ? history.startOf(register) : X;
    return isXOrZ(held) ? unknowns.root(q, 'power-up', since).wire : held;
  }
  if (typeof term === 'number' || 'id' in term) return term;
  if ('later' in term) return unknowns.read(term.later.signal, term.later.time, yield term.later).wire;
  const wires: Carried[] = [];
  for (const part of term.terms) {
    wires.push(yield* evaluate(context, register, since, part, powerUp));
    // A gate of three inputs is a multiplexer, and with a known select only one side needs following.
    const [select] = wires;
    if (term.terms.length === 3 && typeof select === 'number')
      return yield* evaluate(context, register, since, term.terms[1 + select], powerUp);
  }
  return unknowns.apply(q, since, since, term.gate, wires).wire;
}

/** Some models give X for any change of a clock or a control to or from X, even one that cannot be an active edge. */
function* unknownControl(register: Register, event: Event, start: number): WalkStep<Unknown | undefined> {
  const { time, pins } = event;
  const { loads } = register;
  for (const { signal } of controlsOf(register)) {
    const now = pins.get(signal);
    if (!now) continue;
    if (typeof now.wire !== 'number') return now.wire;
    if (now.since < time || time <= start || loads.some((load) => mayAct(load, pins.get(load.signal)))) continue;
    const { wire } = yield { signal, time: time - 1, isEarlier: true };
    if (typeof wire !== 'number' && !wire.mayFloat) return wire;
  }
  return undefined;
}
