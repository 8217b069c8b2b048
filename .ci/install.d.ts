export function install(relativeFolder: string): string;
