// npm runs this in a checkout: after `npm ci`, and before it packs one, such as the clone that it makes of a git URL.
//
// Under `npm install -g`, npm hands the -g on to the install that should fetch the clone's dependencies. That one then
// fetches nothing, and puts a link to the clone where the package is to go. Both are mended here. Anything that npm
// unpacked there meanwhile would be lost, which is why package.json bundles the dependencies.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { env, execPath, platform } = process;
const npm = (...argv) => execFileSync(execPath, [env.npm_execpath, ...argv], { stdio: 'inherit' });

const folder = join(env.npm_config_global_prefix ?? '', platform === 'win32' ? '' : 'lib', 'node_modules');
const target = join(folder, env.npm_package_name);
const isClone = env._PACOTE_NO_PREPARE_ !== undefined;

if (isClone && existsSync(target) && lstatSync(target).isSymbolicLink() && realpathSync(target) === realpathSync('.')) {
  // npm prepares the clone once more when it packs it.
  unlinkSync(target);
  mkdirSync(target);
} else {
  if (!existsSync('node_modules/esbuild')) {
    npm('ci', '--global=false', '--location=project', '--prefix=.', '--include=dev', '--ignore-scripts');
  }
  npm('run', '--silent', 'build');
}
