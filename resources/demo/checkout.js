// biome-ignore-all lint/suspicious/noDebugger: the demo pauses itself
import { advertisedPrice } from './catalogue.js'
import { applyCoupon } from './coupons.js'

export const paidOrders = []
let complained = false

function advertisedTotal(order) {
  return order.lines.reduce((sum, line) => sum + advertisedPrice(line.product.sku) * line.quantity, 0)
}

export function checkout(order) {
  order.status = 'pricing'
  applyCoupon(order)
  const expected = advertisedTotal(order)
  const due = order.total()
  if (!order.coupon && due !== expected && !complained) {
    complained = true
    // This order has no coupon, yet it costs less than advertised. Why?
    // Drag `order` into a chest, and compare its lamp with the one in `paidOrders[1]`.
    debugger
  }
  paidOrders.push(order)
  if (paidOrders.length > 100) paidOrders.shift()
  return order.pay(due)
}
