/** The entries that run in a browser, each with its folder in `src/`. */
export const MODULES = {
  cypherloom: '',
  'cypherloom/parse': 'parse/',
  'cypherloom/plugins': 'plugins/',
  'cypherloom/schema': 'schema/',
};
