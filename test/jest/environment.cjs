const { constants, createContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/** Jest's lazy globals write to the object that they were made for, so a copy needs a getter and a setter of its own. */
function copyProperty(from, to, key) {
  const property = Object.getOwnPropertyDescriptor(from, key);
  const set = (value) => Object.defineProperty(to, key, { value, writable: true })[key];
  const isLazy = property.get && property.configurable;
  Object.defineProperty(to, key, isLazy ? { ...property, get: () => set(from[key]), set } : property);
}

/**
 * Jest's Node environment, with an ordinary global object. Jest's own is a proxy, so every use of `Object`, `Map` or
 * `BigInt` leaves compiled code, and the product runs far slower than it does in Node.
 */
module.exports = class extends TestEnvironment {
  constructor(...given) {
    super(...given);
    const plain = createContext(constants.DONT_CONTEXTIFY);
    // The proxy's own keys are what Jest added to the globals of the language.
    for (const key of Reflect.ownKeys(this.context)) copyProperty(this.context, plain, key);
    plain.global = plain;
    plain.requireOutsideJest = require;
    this.context = this.global = plain;
    this.moduleMocker = new this.moduleMocker.constructor(plain);
    this.fakeTimersModern = new this.fakeTimersModern.constructor({ config: given[0].projectConfig, global: plain });
  }
};
