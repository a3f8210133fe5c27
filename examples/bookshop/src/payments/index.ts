// The order matters: the program crashes when these two lines are swapped.
export { CardPayment } from "./card-payment.js";
export { takePayment } from "./payment.js";
