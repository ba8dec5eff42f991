const BRANDS = ['Paper Crane', 'Moon Rabbit', 'Jade Teapot', 'Bamboo Kite', 'Lantern Fish', 'Ink Dragon', 'Silk Cloud'];

export const fundId = (index: number): string => `DEMO${String(index + 1).padStart(3, '0')}`;

export const brandOf = (index: number): string => BRANDS[index % BRANDS.length] ?? '';
