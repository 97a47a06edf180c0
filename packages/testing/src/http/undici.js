/** For `describe.each`. Loading one makes its agent the global dispatcher, if there is none yet. */
export const undiciReleases = [
  { major: 6, load: () => import('undici') },
  { major: 7, load: () => import('undici-7') },
  ...(parseInt(process.versions.node) < 22 ? [] : [{ major: 8, load: () => import('undici-8') }]),
];
