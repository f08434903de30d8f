/** Whether a pattern, in which `*` and `?` are the only special characters, matches the whole of a text. */
export function matchesGlob(pattern: string, text: string): boolean {
  // After a mismatch, only the latest star needs to take one more character.
  let [p, t, star, resume] = [0, 0, -1, 0];
  while (t < text.length) {
    if (pattern[p] === '*') [star, resume] = [p++, t];
    else if (pattern[p] === '?' || pattern[p] === text[t]) [p, t] = [p + 1, t + 1];
    else if (star >= 0) [p, t] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(p));
}

export function isGlob(text: string): boolean {
  return /[*?]/.test(text);
}
