export const windowLimits = {
  /** Milliseconds of work after which its progress shows. */
  progressDelay: 300,
  /** Milliseconds for which a notice stays. An error stays twice as long. */
  noticeTime: 6000,
  /** Notices shown at once. */
  notices: 4,
  /** Background problems that the status bar remembers. */
  problems: 100,
  /** Matches that a picker lists; typing narrows them. */
  pickerRows: 100,
  /** Items that a menu lists; the rest are reached through a search. */
  menuItems: 40,
} as const
