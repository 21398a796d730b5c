const coupons = {
  BRIGHT25: { sku: 'lamp', rate: 0.25 },
}

export function applyCoupon(order) {
  const coupon = coupons[order.coupon]
  for (const line of order.lines) {
    if (line.product.sku === coupon?.sku) line.product.price *= 1 - coupon.rate
  }
}
