const HUES = {
  paper: { light: '#ffffff', dark: '#0d1117' },
  edge: { light: '#d1d9e0', dark: '#3d444d' },
  ink: { light: '#1f2328', dark: '#e6edf3' },
  faint: { light: '#59636e', dark: '#9ea7b3' },
  body: { light: '#f3f5f7', dark: '#1c232d' },
  given: { light: '#0757ba', dark: '#6cb6ff' },
  gain: { light: '#16753a', dark: '#56d364' },
  conflict: { light: '#c4202c', dark: '#ff7b72' },
  unknown: { light: '#b35900', dark: '#f0a246' },
  route: { light: '#7a3fd1', dark: '#c8a2ff' },
};

const SHAPES: Readonly<Record<string, string>> = {
  text: 'font-family:ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;font-variant-ligatures:none;white-space:pre',
  '.strong': 'font-weight:bold',
  '.wire': 'fill:none;stroke-width:1;stroke-linecap:square',
  '.wire.heavy': 'stroke-width:2.2',
  '.wire.conflict': 'stroke-dasharray:3 6',
  '.body': 'stroke-width:1.6;stroke-linejoin:round',
  '.port': 'stroke-width:1.2;stroke-linejoin:round',
  '.frame': 'fill-opacity:0.45',
  'path.blamed': 'stroke-width:2.6;stroke-dasharray:5 2.5',
  'path.hollow': 'fill:none',
  '.wire.dotted': 'stroke-dasharray:1 3',
  '.band': 'fill-opacity:0.16',
  '.band.hint': 'fill-opacity:0',
  '.marker': 'stroke-width:1;stroke-dasharray:5 3',
  '.route': 'stroke-width:1.6;stroke-linejoin:round',
};

function colours(theme: 'light' | 'dark'): Record<string, string> {
  const palette = Object.fromEntries(Object.entries(HUES).map(([hue, shades]) => [hue, shades[theme]]));
  const { paper, edge, ink, faint, body, given, gain, conflict, unknown, route } = palette;
  const wireColours = { open: faint, known: ink, given, gain, conflict, unknown };
  const wires = Object.entries(wireColours).flatMap(([emphasis, colour]) => [
    [`.wire.${emphasis}`, `stroke:${colour}`],
    [`.dot.${emphasis}`, `fill:${colour}`],
  ]);
  return {
    '.paper': `fill:${paper};stroke:${edge}`,
    '.rule': `stroke:${edge}`,
    text: `fill:${ink}`,
    '.faint': `fill:${faint}`,
    '.reversed': `fill:${paper}`,
    'text.given': `fill:${given}`,
    'text.conflict': `fill:${conflict}`,
    '.body': `fill:${body};stroke:${ink}`,
    '.body.opaque': `fill:${edge}`,
    '.port': `fill:${paper};stroke:${ink}`,
    '.frame': `fill:${body};stroke:${faint}`,
    'path.blamed': `stroke:${conflict}`,
    '.badge.given': `fill:${paper};stroke:${given}`,
    '.badge.gain': `fill:${gain}`,
    '.badge.conflict': `fill:${conflict}`,
    'text.unknown': `fill:${unknown}`,
    '.backing': `fill:${paper}`,
    '.band': `fill:${faint}`,
    '.band.unknown': `fill:${unknown}`,
    '.marker': `stroke:${faint}`,
    '.route': `fill:${route};stroke:${route}`,
    '.route.hollow': 'fill:none',
    ...Object.fromEntries(wires),
  };
}

/** Each theme is written out in full, since converters and editors know no CSS variables. Those tools use the light one. */
export function styleSheet(): string {
  // The prefix keeps the rules off the rest of a page that holds the drawing inline.
  const rules = (declarations: Readonly<Record<string, string>>): string =>
    Object.entries(declarations)
      .map(([selector, declaration]) => `.schematic ${selector}{${declaration}}`)
      .join('\n');
  return `${rules(SHAPES)}\n${rules(colours('light'))}\n@media (prefers-color-scheme:dark){\n${rules(colours('dark'))}\n}`;
}
