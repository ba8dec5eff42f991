import { type Static, Type } from '@sinclair/typebox';

export const ResendRequest = Type.Object(
  {
    type: Type.Literal('resend.requested'),
    topic: Type.String({ description: 'Without the prefix.' }),
    held: Type.Array(Type.Object({ fund: Type.String(), digest: Type.String() }), {
      description: 'For closed days: the last of each fund that the reconciler has, with all before it.',
    }),
    askBack: Type.Boolean({ description: 'Requests on that topic may be lost too, and should be made again.' }),
  },
  {
    title: 'resend.requested',
    description: 'A service may lack messages of a topic, and asks the service that wrote them to send them again.',
  },
);
export type ResendRequest = Static<typeof ResendRequest>;
