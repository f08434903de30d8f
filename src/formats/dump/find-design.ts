import { remember } from '../../base/caches.js';
import { counted, figure, listed, listedBriefly, quoted } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { InputError, type Note } from '../../source/diagnostic.js';
import { type Message, option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import { type DumpHeader, type DumpScope, dumpScopePath, scopesUnder } from './header.js';
import { type Fit, type Match, NetNames } from './net-names.js';

/** Where a netlist is in a dump. */
export interface DumpPlacement {
  readonly scope: string;
  readonly matches: readonly Match[];
  readonly notes: readonly Note[];
}

/**
 * A scope belongs to another design if it lacks more than this share of the netlist's names, and more than this share
 * of its own names are foreign to the netlist.
 */
const MISFIT = 0.1;
const MAX_NEAREST = 3;

/** Finds the scope whose names fit best, unless the user has `named` one. */
export function findDesign(header: DumpHeader, netlist: Netlist, named: string | undefined): DumpPlacement {
  const names = new NetNames(netlist);
  const ports = new Set(netlist.top.ports.filter(({ supply }) => supply === undefined).map(({ signal }) => signal));
  const scopes = named === undefined ? candidates(header, names, ports) : [scopeNamed(header, named)];
  const fits = scopes.map((scope) => names.fit(scope)).sort((a, b) => b.matches.length - a.matches.length);
  const inputs = new Set(portsOf(netlist, 'in').flatMap(({ signal }) => (ports.has(signal) ? signal : [])));
  const hasHalf = (matches: readonly Match[], some: ReadonlySet<Signal>): boolean =>
    2 * new Set(onPorts(matches, some).map(({ signal }) => signal)).size >= Math.max(1, some.size);
  const hasPorts = ({ matches }: Fit): boolean => hasHalf(matches, ports) || hasHalf(matches, inputs);
  const misfit = (hint: Message): InputError => {
    const nearest = fits.filter(({ matches }) => matches.length > 0).slice(0, MAX_NEAREST);
    const counts = nearest.map(({ scope, matches, foreignBits }) => {
      const others = foreignBits > 0 ? ` (beside ${counted(foreignBits, 'other')})` : '';
      return `${figure(matches.length)} in ${quoted(dumpScopePath(scope))}${others}`;
    });
    const tops = listed([...header.root.children.keys()].map(quoted), 'and', MAX_NEAREST);
    const found =
      nearest.length > 0
        ? `it has ${nearest[0].matches.length < names.count ? 'only ' : ''}${listed(counts)}`
        : `it has none${tops && `, in or under ${tops}`}`;
    const message = `${header.file} is not a dump of this netlist: of the ${counted(names.count, 'name')} in ${quoted(netlist.top.name)}, ${found}`;
    return new InputError({ message, hint });
  };

  const fit = best(fits.filter(hasPorts));
  if (!fit) throw misfit('check that this is the netlist that was simulated, and that $dumpvars covers its ports');
  const { matches, foreign, foreignBits } = fit;
  const scope = dumpScopePath(fit.scope);
  const isForeign = foreign > MISFIT * (foreign + matches.length);
  const regs = matches.filter(({ variable }) => /^reg$/i.test(variable.type));
  const isTestbench = onPorts(regs, inputs).length > 0;
  const isRtl = !isTestbench && (isForeign || drivesRegs(netlist, regs));
  // Synthesis numbers its nets, so a larger design has most of a smaller one's names.
  const hasAll = matches.length >= (1 - MISFIT) * names.count && (isTestbench || 4 * foreignBits <= matches.length);
  if (hasAll || !(isForeign || isRtl)) return { scope, matches, notes: [] };
  if (isRtl && named === undefined)
    throw misfit(
      phrase`simulate this netlist; or if the dump is of its RTL, take only the ports with ${option('scope', scope || '.')}`,
    );

  // Among names that are not the netlist's, only a port's can be trusted to mean the same net.
  const message = `few names in ${quoted(scope)} are the netlist's, so only its ports are taken from the dump`;
  const all = new Set(netlist.top.ports.map(({ signal }) => signal));
  return { scope, matches: onPorts(matches, all), notes: [{ severity: 'note', message }] };
}

/** A library cell drives a wire. Where the dump has a `reg` instead, it is of the code that the cell was made from. */
function drivesRegs({ scopes }: Netlist, regs: readonly Match[]): boolean {
  const signals = new Set(regs.map(({ signal }) => signal));
  return scopes.some(
    ({ module, signals: outside }) =>
      module.isLibraryCell &&
      module.ports.some(({ direction, signal }) => direction === 'out' && signals.has(outside[signal])),
  );
}

function onPorts(matches: readonly Match[], ports: ReadonlySet<Signal>): Match[] {
  return matches.filter(({ signal }) => ports.has(signal));
}

/** The scopes with at least half as many of the ports as the best. A gate-level dump has a scope for each cell. */
function candidates({ root }: DumpHeader, names: NetNames, ports: ReadonlySet<Signal>): DumpScope[] {
  const known = new Map<string, number>();
  const counts = scopesUnder(root).map((scope) => {
    let count = 0;
    for (const variable of scope.variables) {
      const key = variable.width === 1 ? variable.reference : `${variable.reference} ${variable.width}`;
      count += remember(known, key, () => names.bitsIn(variable).filter(({ signal }) => ports.has(signal)).length);
    }
    return { scope, count };
  });
  const most = counts.reduce((most, { count }) => Math.max(most, count), 1);
  return counts.filter(({ count }) => 2 * count >= most).map(({ scope }) => scope);
}

/** A testbench has the names of its design's ports too, so of two that tie, the inner one is the design. */
function best(fits: readonly Fit[]): Fit | undefined {
  const tied = fits.filter(({ matches }) => matches.length === fits[0].matches.length);
  const outer = new Set<DumpScope>();
  for (const { scope } of tied) for (let above = scope.parent; above; above = above.parent) outer.add(above);
  const inner = tied.filter(({ scope }) => !outer.has(scope)).sort((a, b) => a.foreign - b.foreign);
  const paths = inner.filter(({ foreign }) => foreign === inner[0].foreign).map(({ scope }) => dumpScopePath(scope));
  if (paths.length < 2) return inner[0];
  const hint = phrase`choose one, as with ${option('scope', paths[0])}`;
  throw new InputError({ message: `the netlist fits ${listedBriefly(paths.map(quoted))} equally well`, hint });
}

function scopeNamed({ root, file }: DumpHeader, named: string): DumpScope {
  const plain = (path: string): string =>
    path
      .replace(/[\\\s]/g, '')
      .replaceAll('/', '.')
      .replace(/^\./, '');
  const paths = new Map(scopesUnder(root).map((scope) => [plain(dumpScopePath(scope)), scope]));
  const scope = paths.get(plain(named));
  if (scope) return scope;
  const longer = [...paths.keys()].find((path) => path.endsWith(`.${plain(named)}`));
  const outermost = [...paths.keys()].slice(1, 7).map(quoted);
  throw new InputError({
    message: `${file} has no scope ${quoted(named)}`,
    hint: longer
      ? `did you mean ${quoted(longer)}?`
      : (didYouMean(named, paths.keys()) ??
        phrase`leave ${option('scope')} out to have it found; it begins with ${listed(outermost)}`),
  });
}
