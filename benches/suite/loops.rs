//! Four of the questions of `evaluation`, each as loops that are written for it alone. They use one
//! core, and know that the graph is undirected and has degree at most 3.

/// Elements are numbered from 1. This one fills up short rows, and has no label and no neighbour.
const NONE: u32 = 0;

pub struct Graph {
    rows: Vec<[u32; 3]>,
    l: Vec<bool>,
    m: Vec<bool>,
}

/// The loops that count the answers to a question.
pub type Loops = fn(&Graph) -> usize;

impl Graph {
    pub fn new(size: usize, edges: &[(usize, usize)], labels: [Vec<usize>; 2]) -> Self {
        let mut rows = vec![[NONE; 3]; size + 1];
        for (a, b) in edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            let is_for_b = |place: &&mut u32| [NONE, b as u32].contains(place);
            *rows[a].iter_mut().find(is_for_b).expect("degree 3") = b as u32;
        }
        let [l, m] = labels.map(|members| {
            let mut flags = vec![false; size + 1];
            members.into_iter().for_each(|a| flags[a] = true);
            flags
        });
        Graph { rows, l, m }
    }

    fn elements(&self) -> std::ops::Range<u32> {
        1..self.rows.len() as u32
    }

    fn row(&self, a: u32) -> [u32; 3] {
        self.rows[a as usize]
    }

    pub fn covered(&self) -> usize {
        let mut near = self.l.clone();
        for _ in 0..3 {
            let grown = self
                .rows
                .iter()
                .zip(&near)
                .map(|(row, &was)| row.iter().fold(was, |is, &b| is | near[b as usize]));
            near = grown.collect();
        }
        near.into_iter().filter(|&is| is).count()
    }

    pub fn squares(&self) -> usize {
        let on_square = |&x: &u32| {
            let meet = |one: [u32; 3], other: [u32; 3]| {
                one.iter()
                    .any(|b| other.contains(b) && ![x, NONE].contains(b))
            };
            let [a, b, c] = self.row(x).map(|a| self.row(a));
            meet(a, b) | meet(a, c) | meet(b, c)
        };
        self.elements().filter(on_square).count()
    }

    pub fn guarded(&self) -> usize {
        let is_clear = |w: u32| {
            let marked = self.row(w).map(|v| self.m[v as usize]);
            (w != NONE) & !self.l[w as usize] & (marked == [false; 3])
        };
        let clear: Vec<bool> = (NONE..self.elements().end).map(is_clear).collect();
        let is_guarded = |&x: &u32| {
            let leads_on = |y: u32| {
                let onward = self.row(y).map(|w| (w != x) & clear[w as usize]);
                (y == NONE) | (onward != [false; 3])
            };
            self.row(x).map(leads_on) == [true; 3]
        };
        self.elements().filter(is_guarded).count()
    }

    pub fn apart(&self) -> usize {
        let sources: Vec<u32> = self.elements().filter(|&x| self.l[x as usize]).collect();
        let mut close = 0;
        let mut found = Vec::new();
        for &x in &sources {
            let first = self.row(x);
            let second = first.map(|a| self.row(a));
            found.clear();
            for &y in second.as_flattened().iter().chain(&first).chain([&x]) {
                if self.m[y as usize] && !found.contains(&y) {
                    found.push(y);
                }
            }
            close += found.len();
        }
        sources.len() * self.m.iter().filter(|&&is| is).count() - close
    }
}
