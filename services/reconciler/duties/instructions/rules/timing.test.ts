import { instructionRulesOf } from '../../../../../contracts/terms/instructions';
import { Calendar } from '../../../../../shared/accounting/calendar/calendar';
import { parseTerms } from '../../../../../shared/accounting/terms/parse-terms';
import { FRI, MON2, SAT, THU, termsWith, WED } from '../../../../../test/core/small-fund';
import { checkTiming } from './timing';

function timed(date, time, payment, terms = {}) {
  const nowMs = Date.parse(`${date}T${time}+08:00`);
  const clock = {
    nowMs,
    timeZone: 'Asia/Shanghai',
    calendar: new Calendar('XSHG'),
    settings: instructionRulesOf(terms),
  };
  const { findings, dueDate } = checkTiming({ purpose: 'expense', payDate: WED, ...payment }, clock);
  return [dueDate, ...findings.map(({ code }) => code)].join(' ');
}

const lead = (unit) => ({ lead: { count: 2, unit } });

test.each([
  ['at the cut-off', WED, '15:00:00', {}, {}, WED],
  ['a second after it', WED, '15:00:01', {}, {}, `${THU} after-cut-off`],
  ['in the evening, for tomorrow', WED, '20:00', { payDate: THU }, {}, THU],
  ['for a Saturday', FRI, '16:00', { payDate: SAT }, {}, `${MON2} not-working-day`],
  ['an IPO at 10:00', WED, '10:00', { purpose: 'ipo' }, {}, WED],
  ['an IPO at 10:01', WED, '10:01', { purpose: 'ipo' }, {}, `${WED} deadline-missed`],
  ['two hours ahead', WED, '11:00', { payAt: '13:00' }, {}, WED],
  ['a minute less', WED, '11:01', { payAt: '13:00' }, {}, `${WED} short-lead`],
  // 11:00 to 11:30, then 13:00 to 14:30.
  ['two working hours, over lunch', WED, '11:00', { payAt: '14:30' }, lead('working-hours'), WED],
  ['a working minute less', WED, '11:00', { payAt: '14:29' }, lead('working-hours'), `${WED} short-lead`],
  ['two working hours, over a weekend', FRI, '16:00', { payDate: MON2, payAt: '10:00' }, lead('working-hours'), MON2],
  ['a minute later', FRI, '16:01', { payDate: MON2, payAt: '10:00' }, lead('working-hours'), `${MON2} short-lead`],
  ['two working days', THU, '16:00', { payDate: MON2, payAt: '10:00' }, lead('working-days'), MON2],
  ['one working day', FRI, '09:00', { payDate: MON2, payAt: '10:00' }, lead('working-days'), `${MON2} short-lead`],
])('%s', (_, date, time, payment, terms, expected) => {
  expect(timed(date, time, payment, terms)).toBe(expected);
});

test.each([
  ['workingHours[0].until', { workingHours: [{ from: '13:00', until: '09:00' }] }],
  ['deadlines[0].paidBy', { deadlines: [{ purpose: 'ipo', by: '10:00', paidBy: '09:00' }] }],
  ['deadlines[1].purpose', { deadlines: ['10:00', '11:00'].map((by) => ({ purpose: 'ipo', by })) }],
])('terms with a contradiction at %s are refused', (field, instructions) => {
  expect(() => parseTerms(Buffer.from(JSON.stringify(termsWith({ instructions }))))).toThrow(`instructions.${field}`);
});
