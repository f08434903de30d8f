export const MARKS = { cursor: '›', touched: '•', gain: '◀', clash: '✗' } as const;
