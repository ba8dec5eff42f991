import { runHalf } from './together';

runHalf(1);
