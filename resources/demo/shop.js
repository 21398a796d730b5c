import { checkout } from './checkout.js'
import { Order } from './order.js'

const visits = [
  { customer: { account: 'C-17', tier: 1 }, basket: { desk: 1, lamp: 1 } },
  { customer: { account: 'C-52', tier: 3 }, basket: { lamp: 2 }, coupon: 'BRIGHT25' },
  { customer: { account: 'C-08', tier: 2 }, basket: { lamp: 1, desk: 1, shelf: 2 } },
  { customer: { account: 'C-33', tier: 1 }, basket: { chair: 4 } },
]
let served = 0

function handleVisit() {
  const { customer, basket, coupon } = visits[served % visits.length]
  const order = new Order(1040 + served++, customer, basket, coupon)
  const payment = checkout(order)
  console.log(`order ${order.id}: ${customer.account} paid ${payment.amount.toFixed(2)}`)
}

function openShop() {
  console.log('The shop is open.')
  while (served < visits.length) handleVisit()
  setInterval(handleVisit, 3000)
}

setImmediate(openShop)
