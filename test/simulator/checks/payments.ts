import { ok } from 'node:assert/strict';
import { decimal, integer, money, sum } from '../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../shared/base/collections';
import { OPENING_CASH } from '../script/small-funds';
import { same } from './same';

const stored = ({ world }, { fund }) =>
  world.stage.disks.reconciler
    .rows('select body from instructions where fund = ?', fund)
    .map(({ body }) => JSON.parse(body));

/** Holds at every moment, and not only at rest. */
export function checkCash(run, fund) {
  const items = stored(run, fund);
  const promised = items.filter(
    ({ id, status }) => status === 'accepted' || status === 'executed' || fund.paid.has(id),
  );
  const total = sum(promised, ({ instruction }) => decimal(instruction.amount));
  ok(total <= integer(OPENING_CASH), `cash spent twice: ${money(total)} is paid or promised, of ${OPENING_CASH}`);
  const executed = items.filter(({ status }) => status === 'executed').map(({ id }) => id);
  same(executed.sort(), [...fund.paid.keys()].sort(), 'the executed instructions are not those that were paid');
  checkPaidOnce(fund, items);
  checkReceipts(fund);
}

/** Instructions for one amount are one payment here. Only a release lets a second be paid, and nothing else is held. */
function checkPaidOnce(fund, items) {
  const released = fund.approved.map(({ change }) => change.instruction);
  for (const alike of groupBy(items, ({ instruction }) => instruction.amount).values()) {
    const paid = alike.map(({ id }) => id).filter((id) => fund.paid.has(id));
    ok(
      paid.length < 2 || paid.some((id) => released.includes(id)),
      `paid twice with no release: ${paid.join(' and ')}`,
    );
    const held = alike.find(({ findings }) => findings.some(({ code }) => code === 'likely-repeat'));
    ok(!held || alike.length > 1, `${held?.id} is held as a repeat of nothing`);
  }
}

/** Every answer under one reference has the cash that was first advised, and shows any other as held. */
function checkReceipts({ advices }) {
  for (const { amount, receipt } of advices) {
    same(receipt.amount, advices[0].receipt.amount, `receipt ${receipt.id} has been replaced in silence`);
    const shown = [receipt, ...(receipt.held ?? [])].map((each) => each.amount);
    ok(shown.includes(amount), `an advice of ${amount} under ${receipt.id} is neither counted nor held`);
  }
}

export function checkInstructions(run, fund) {
  checkCash(run, fund);
  const items = stored(run, fund);
  same(items.map(({ id }) => id).sort(), [...fund.instructed].sort(), 'an instruction is lost');
  const told = run.world.outside.messagesOn('instruction-status', fund.fund);
  for (const { id, revision, status, findings } of items) {
    if (findings.some(({ code }) => code === 'likely-repeat')) run.world.count(`repeated payment, ${status}`);
    const own = told.filter((message) => message.id === id);
    same([own.length, own.at(-1)?.status], [revision, status], `a change to instruction ${id} was not sent`);
  }
}
