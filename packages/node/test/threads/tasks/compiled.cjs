Object.defineProperty(exports, "__esModule", { value: true })
exports.default = (n) => n * 2
exports.half = (n) => n / 2
