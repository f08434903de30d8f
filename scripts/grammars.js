// Compiles each grammars/NAME.ne to src/formats/NAME/grammar.generated.ts.
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';

const nearleyc = createRequire(import.meta.url).resolve('nearley/bin/nearleyc.js');

for (const file of readdirSync('grammars').filter((name) => name.endsWith('.ne'))) {
  const parser = execFileSync(process.execPath, [nearleyc, `grammars/${file}`], { encoding: 'utf8' });
  writeFileSync(`src/formats/${basename(file, '.ne')}/grammar.generated.ts`, `// @ts-nocheck\n${parser}`);
}
