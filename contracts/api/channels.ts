import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { Name, oneOf } from '../primitives';
import { SEVERITIES } from './alerts';

export const ENV_REFERENCE = 'env:([A-Za-z_]\\w{0,99})';

const secret = (pattern: string, description: string) =>
  Type.String({
    pattern: `^(${ENV_REFERENCE}|${pattern})$`,
    maxLength: 4096,
    description: `${description}, or env:NAME`,
    writeOnly: true,
  });

const Url = secret('https?://[^\\s/@]+(/\\S*)?', 'an http or https URL with no space, user name or password');
const Token = secret('[!-~]+', 'ASCII text with no space');
// 32 to 88 characters of base64 hold the 24 to 64 bytes that Standard Webhooks asks for.
const SigningKey = secret('whsec_[A-Za-z0-9+/]{32,86}={0,2}', 'whsec_ followed by 24 to 64 bytes in base64');

const channel = <K extends string, P extends TProperties>(kind: K, fields: P) =>
  Type.Object(
    {
      name: Name,
      kind: Type.Literal(kind),
      url: Url,
      ...fields,
      funds: Type.Optional(
        Type.Array(Name, { minItems: 1, description: 'a list of one or more fund ids, each written as text' }),
      ),
      minSeverity: Type.Optional(oneOf(SEVERITIES, `one of ${SEVERITIES.join(', ')}`)),
    },
    { additionalProperties: false },
  );

export const Channel = Type.Union([
  channel('webhook', { secret: SigningKey, previousSecret: Type.Optional(SigningKey) }),
  channel('alertmanager', {
    token: Type.Optional(Token),
    basicAuth: Type.Optional(secret('(?!env:)[^:\\n]+:.+', 'USER:PASSWORD')),
  }),
  channel('pagerduty', { routingKey: secret('[A-Za-z0-9]{32}', 'an integration key of 32 letters and digits') }),
  channel('slack', {}),
  channel('dingtalk', { secret: Type.Optional(Token) }),
  channel('wecom', {}),
  channel('feishu', { secret: Type.Optional(Token) }),
]);
/** Holds secrets, of which `url` is one. Only `name`, `kind`, `funds` and `minSeverity` may be shown. */
export type Channel = Static<typeof Channel>;
export type ChannelKind = Channel['kind'];
export type ChannelOf<K extends ChannelKind> = Extract<Channel, { kind: K }>;

export const ChannelsFile = Type.Array(Channel);
