// The only cookies that the app sets.

/**
 * Tells the server that the browser's storage holds something worth waiting for. The cookie's value
 * is the same for everyone, so it identifies nobody.
 * @param {string} name
 */
export function flagStored(name) {
  document.cookie = `${name}=1; path=/; max-age=31536000; samesite=lax`;
}
