import type { Fund } from '../../services/cli/demo/tables/model';

/** A little of everything, in round figures. Its net assets are 12,000,000.00 and both unit NAVs are 1.2000. */
export const smallFund = (changes: Partial<Fund> = {}): Fund => ({
  name: '青岚稳进一号',
  code: 'QL0001',
  date: '2025-03-27',
  navDecimals: 4,
  fees: { management: '0.012', custody: '0.002' },
  classes: [
    { id: 'A', units: '6000000.00', distributed: '0.2' },
    { id: 'C', units: '4000000.00', distributed: '0.2', salesServiceFee: '0.004', salesServiceFeePayable: '1400.00' },
  ],
  cash: [
    { kind: 'current', name: '云杉银行', balance: '2000000.00', interest: '150.00', rate: '0.0035' },
    { kind: 'term', name: '白鹭银行', balance: '3000000.00', interest: '9000.00', rate: '0.018' },
    { kind: 'reserve', name: '长汀证券', balance: '305850.00' },
    { kind: 'margin', name: '长汀期货', balance: '150000.00' },
  ],
  shares: [
    { security: '609001.SH', name: '北辰精工', quantity: '100000', cost: '1100000.00', price: '12.50' },
    { security: '609002.SH', name: '东篱食品', quantity: '20000', cost: '850000.00', price: '40.00' },
    { security: '004901.SZ', name: '南浦电气', quantity: '50000', cost: '900000.00', price: '19.00' },
    { security: '09901.HK', name: '西岭控股', quantity: '10000', cost: '430000.00', price: '50.00' },
    { security: '09902.HK', name: '望海物流', quantity: '25000', cost: '480000.00', price: '20.00' },
  ],
  hkdRate: '0.92',
  bonds: [
    {
      security: '259901.IB',
      name: '25临溪城建01',
      quantity: '20000',
      cost: '2010000.00',
      price: '101.00',
      interest: '12000.00',
      coupon: '0.0292',
    },
  ],
  funds: [{ security: '519901.SH', name: '远山宽基ETF', quantity: '400000', cost: '580000.00', price: '1.50' }],
  futures: [{ security: 'IF2506', quantity: '-1', multiplier: '300', openedAt: '3920.0', price: '3900.0' }],
  balances: { managementFee: '10200.00', custodyFee: '1700.00', commission: '700.00', vat: '9000.00' },
  distributableProfit: '1500000.00',
  ...changes,
});

/** Its net assets at cost are its 500,000,000.00 units. */
export const moneyFund = (changes: Partial<Fund> = {}): Fund => ({
  name: '青岚日日盈货币',
  code: 'QL0900',
  date: '2025-03-27',
  navDecimals: 4,
  fees: { management: '0.0015', custody: '0.0005' },
  classes: [
    {
      id: 'A',
      units: '100000000.00',
      salesServiceFee: '0.0025',
      salesServiceFeePayable: '18000.00',
      incomePer10k: '0.4012',
      sevenDayYield: '1.475',
    },
    { id: 'B', units: '400000000.00', incomePer10k: '0.4697', sevenDayYield: '1.729' },
  ],
  cash: [
    { kind: 'current', name: '云杉银行', balance: '5000000.00', interest: '400.00', rate: '0.0035' },
    { kind: 'term', name: '白鹭银行', balance: '120000000.00', interest: '240000.00', rate: '0.018' },
    { kind: 'term', name: '赤松银行', balance: '80000000.00', interest: '152000.00', rate: '0.019' },
  ],
  shares: [],
  hkdRate: '0.92',
  bonds: [
    {
      security: '259902.IB',
      name: '25临溪交投SCP001',
      quantity: '2500000',
      cost: '250050000.00',
      price: '100.06',
      interest: '500000.00',
      coupon: '0.0219',
    },
  ],
  funds: [],
  futures: [],
  balances: {
    reverseRepo: '44170400.00',
    managementFee: '54000.00',
    custodyFee: '18000.00',
    profitPayable: '22800.00',
  },
  moneyFund: { incomePer10k: '0.4560', sevenDayYield: '1.678' },
  ...changes,
});
