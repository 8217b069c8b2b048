// What `cypherloom/engine` has for converting values.
export { driverKind, isObject, tagOf } from '../values/driver-values.js';
export { DURATION } from '../values/duration-storage.js';
export { FLOAT_ADVICE, setKey, toParameter } from '../values/parameter.js';
export { toBigInt } from '../values/scalar-storage.js';
export { DATE, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../values/temporal-storage.js';
export { plainValue } from './results/plain-values.js';
