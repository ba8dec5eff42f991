import { workerData } from 'node:worker_threads';
import { readStatements } from '../../../../shared/formats/read';
import { answerWith } from './off-thread';

// The other thread parses one string much faster than it clones many small objects.
answerWith(() => JSON.stringify(readStatements(workerData.bytes, workerData.options)));
