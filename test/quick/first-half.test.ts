import { runHalf } from './together';

runHalf(0);
