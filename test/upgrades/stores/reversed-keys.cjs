// Has JSON.stringify write every object's keys backwards, as if all the code that builds them had been rearranged.
const { stringify } = JSON;

const reversed = (value) =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).reverse())
    : value;

JSON.stringify = (value, replacer, space) =>
  Array.isArray(replacer)
    ? stringify(value, replacer, space)
    : stringify(
        value,
        function (key, inner) {
          return reversed(replacer ? replacer.call(this, key, inner) : inner);
        },
        space,
      );

module.exports = () => Object.assign(JSON, { stringify });
