/** The lines of Bowtie 2: a name, bases and qualities, and then the mate's, with its name only in tab6. */
export type TabFormatName = 'tab5' | 'tab6';
