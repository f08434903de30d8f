// Compiles each grammars/PATH.ne to src/formats/PATH/grammar.generated.ts.
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const nearleyc = createRequire(import.meta.url).resolve('nearley/bin/nearleyc.js');

for (const file of readdirSync('grammars', { recursive: true }).filter((name) => name.endsWith('.ne'))) {
  const parser = execFileSync(process.execPath, [nearleyc, `grammars/${file}`], { encoding: 'utf8' });
  writeFileSync(`src/formats/${file.slice(0, -'.ne'.length)}/grammar.generated.ts`, `// @ts-nocheck\n${parser}`);
}
