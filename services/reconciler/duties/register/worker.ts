import { workerData } from 'node:worker_threads';
import { readRegister } from '../../../../shared/formats/register/read-register';
import { answerWith } from '../../core/files/off-thread';
import { packRegister } from './packed-register';

const { bytes, wanted } = workerData;
answerWith(() => packRegister(readRegister(bytes, wanted), bytes));
