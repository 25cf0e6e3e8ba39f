module.exports = Object.assign((n) => n * 2, {
  half: (n) => n / 2,
  fail: (n) => require("effect/Effect").fail({ _tag: "Refused", n })
})
