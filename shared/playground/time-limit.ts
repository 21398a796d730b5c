export function timeLimitMessage(milliseconds: number): string {
  return `The code ran past the time limit of ${milliseconds / 1000} s and was stopped. The program is unharmed. Look for an endless loop, or raise the limit in the settings.`
}
