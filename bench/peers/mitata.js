export { do_not_optimize as keep, measure } from 'mitata';
