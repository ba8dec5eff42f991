import { Command } from 'commander';
import { AlertNotice } from '../../../contracts/api/alerts';
import { ChannelsFile } from '../../../contracts/api/channels';
import { LimitsReport } from '../../../contracts/duties/limit-results';
import { ColumnMapping } from '../../../contracts/files/read-options';
import { Reading } from '../../../contracts/files/statements';
import { DayReport } from '../../../contracts/reports/report';
import { CalendarSpan } from '../../../contracts/terms/calendars';
import { Terms } from '../../../contracts/terms/terms';
import { startEmbedded } from '../../service/harness';
import { shapeOf } from './shape';

// Routes, topics, commands and files are all put in one form, a name with the schemas of its input and its output.

const DOCUMENTS = {
  terms: { input: Terms },
  'calendar file': { input: CalendarSpan },
  'channels file': { input: ChannelsFile },
  'column mapping': { input: ColumnMapping },
  'day report': { output: DayReport },
  'limits report': { output: LimitsReport },
  'file reading': { output: Reading },
  'alert notice': { output: AlertNotice },
};

/** An object of `[name, schema, required]` fields. */
const objectOf = (fields) => ({
  type: 'object',
  properties: Object.fromEntries(fields.map(([name, schema]) => [name, schema])),
  required: fields.filter(([, , required]) => required).map(([name]) => name),
});

const contentOf = ({ content = {} }, required) =>
  objectOf(Object.entries(content).map(([type, { schema = {} }]) => [type, schema, required]));

function callerOf({ 'x-roles': roles, 'x-all-funds': allFunds }) {
  if (!roles) return {};
  return { type: 'string', enum: [...roles, ...(allFunds ? [] : roles.map((role) => `${role} of some funds`))] };
}

export const routesOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => {
      const { parameters = [], requestBody, responses } = operation;
      const input = objectOf([
        ['caller', callerOf(operation)],
        ...parameters.map(({ in: place, name, schema, required }) => [`${place}.${name}`, schema, required]),
        ...(requestBody ? [['body', contentOf(requestBody, false), requestBody.required]] : []),
      ]);
      const output = objectOf(
        Object.entries(responses).map(([status, answer]) => [status, contentOf(answer, true), true]),
      );
      return [`${method.toUpperCase()} ${path}`, { input, output }];
    }),
  );

export const topicsOf = ({ channels, operations }) =>
  Object.entries(channels).flatMap(([id, { address, messages }]) => {
    const sides = Object.values(operations)
      .filter(({ channel }) => channel.$ref === `#/channels/${id}`)
      .map(({ action }) => (action === 'receive' ? 'input' : 'output'));
    return Object.entries(messages).map(([name, { payload }]) => [
      `topic ${address} ${name}`,
      Object.fromEntries(sides.map((side) => [side, payload])),
    ]);
  });

export function commandsOf(command, path = command.name()) {
  const textOf = ({ argChoices, defaultValue }) => ({ type: 'string', enum: argChoices, default: defaultValue });
  const wordsOf = (argument) => ({
    type: 'array',
    items: textOf(argument),
    maxItems: argument.variadic ? undefined : 1,
  });
  const flagOf = (option) => (option.required || option.optional ? textOf(option) : { type: 'boolean' });
  const input = objectOf([
    ...command.registeredArguments.map((argument, index) => [
      `argument ${index + 1}`,
      wordsOf(argument),
      argument.required,
    ]),
    ...command.options.flatMap((option) => [
      [option.long ?? option.short, flagOf(option), option.mandatory && option.defaultValue === undefined],
      ...(option.long && option.short ? [[option.short, flagOf(option)]] : []),
    ]),
  ]);
  return [[path, { input }], ...command.commands.flatMap((inner) => commandsOf(inner, `${path} ${inner.name()}`))];
}

export const surfaceOf = (entries) =>
  Object.fromEntries(
    JSON.parse(JSON.stringify(entries)).map(([name, sides]) => [
      name,
      Object.fromEntries(Object.entries(sides).map(([side, schema]) => [side, shapeOf(schema)])),
    ]),
  );

/** The command runs as it is loaded, so it is caught just before it would read its arguments. */
export function loadProgram() {
  const { parseAsync } = Command.prototype;
  let program;
  Command.prototype.parseAsync = async function () {
    program = this;
    return this;
  };
  try {
    require('../../../services/cli/main');
  } finally {
    Command.prototype.parseAsync = parseAsync;
  }
  return program;
}

/** All that this version offers, read from the running service and the real command. */
export async function currentSurface() {
  const service = await startEmbedded();
  const [openApi, asyncApi] = await Promise.all(['/openapi.json', '/asyncapi.json'].map(service.admin.get)).finally(
    service.stop,
  );
  return surfaceOf([
    ...routesOf(openApi),
    ...topicsOf(asyncApi),
    ...commandsOf(loadProgram()),
    ...Object.entries(DOCUMENTS),
  ]);
}
