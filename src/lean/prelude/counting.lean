/-! Double counting -/

def All : List Prop → Prop
  | [] => True
  | [a] => a
  | a :: l => a ∧ All l

theorem all_iff : ∀ {l}, All l ↔ ∀ a ∈ l, a
  | [] => by simp [All]
  | [a] => List.forall_mem_singleton (p := id).symm
  | a :: b :: l => (and_congr_right' all_iff).trans (List.forall_mem_cons (p := id)).symm

def Any : List Prop → Prop
  | [] => False
  | [a] => a
  | a :: l => a ∨ Any l

theorem any_iff : ∀ {l}, Any l ↔ ∃ a ∈ l, a
  | [] => by simp [Any]
  | [a] => ⟨fun h => ⟨a, .head _, h⟩, fun ⟨_, m, h⟩ => List.mem_singleton.1 m ▸ h⟩
  | a :: b :: l => by
    rw [show Any (a :: b :: l) = (a ∨ Any (b :: l)) from rfl, any_iff]
    simp only [List.mem_cons (b := a), exists_eq_or_imp]

def choices : List Prop → Nat → List (List Prop)
  | _, 0 => [[]]
  | [], _ + 1 => []
  | a :: l, t + 1 => (choices l t).map (a :: ·) ++ choices l (t + 1)

/-- At least `t` of the formulas hold. -/
def Many (t : Nat) (l : List Prop) : Prop := Any ((choices l t).map All)

/-- More of `l` hold than of `m`. -/
def Excess (l m : List Prop) : Prop :=
  Any ((List.range' 1 l.length).map fun t =>
    cond (Nat.ble t m.length) (Many t l ∧ ¬Many t m) (Many t l))

open Classical in
noncomputable def count (l : List Prop) : Nat := l.countP fun a => decide a

open Classical in
theorem count_cons {l} : count (a :: l) = count l + if a then 1 else 0 := by
  simp [count, List.countP_cons]

theorem choices_iff : ∀ {l t}, (∃ c ∈ choices l t, ∀ a ∈ c, a) ↔ t ≤ count l
  | l, 0 => by cases l <;> simp [choices]
  | [], _ + 1 => by simp [choices, count]
  | a :: l, t + 1 => by
    have : (∃ c ∈ choices (a :: l) (t + 1), ∀ a ∈ c, a) ↔
        a ∧ (∃ c ∈ choices l t, ∀ a ∈ c, a) ∨ ∃ c ∈ choices l (t + 1), ∀ a ∈ c, a := by
      constructor
      · intro ⟨c, m, h⟩
        obtain m | m := List.mem_append.1 m
        · obtain ⟨c, mem, rfl⟩ := List.mem_map.1 m
          exact .inl ⟨h a (.head _), c, mem, fun b k => h b (.tail _ k)⟩
        · exact .inr ⟨c, m, h⟩
      · rintro (⟨k, c, m, h⟩ | ⟨c, m, h⟩)
        · exact ⟨_, List.mem_append_left _ (List.mem_map_of_mem m), List.forall_mem_cons.2 ⟨k, h⟩⟩
        · exact ⟨c, List.mem_append_right _ m, h⟩
    rw [this, choices_iff, choices_iff, count_cons]
    by_cases h : a <;> simp [h] <;> omega

theorem any_map {β : Type} {f : β → Prop} {l : List β} : Any (l.map f) ↔ ∃ x ∈ l, f x := by
  rw [any_iff]
  exact ⟨fun ⟨_, m, h⟩ => have ⟨x, m, e⟩ := List.mem_map.1 m; ⟨x, m, e ▸ h⟩,
    fun ⟨x, m, h⟩ => ⟨f x, List.mem_map_of_mem m, h⟩⟩

theorem many_iff {t l} : Many t l ↔ t ≤ count l := by
  simp only [Many, any_map, all_iff, choices_iff]

theorem excess {l m} (h : count m < count l) : Excess l m := by
  have : count l ≤ l.length := List.countP_le_length
  refine any_map.2 ⟨count l, List.mem_range'_1.2 (by omega), ?_⟩
  cases Nat.ble (count l) m.length <;> simp [many_iff, h]

/-- The pairs of an element of `l` and a set that has it. -/
noncomputable def pairs (sets : List (α → Prop)) (l : List α) : Nat :=
  (l.map fun x => count (sets.map (· x))).sum

open Classical in
theorem pairs_cons {sets} {l : List α} :
    pairs (p :: sets) l = pairs sets l + (l.filter fun x => p x).length := by
  induction l with
  | nil => rfl
  | cons x l ih =>
    simp only [pairs, List.map_cons, List.sum_cons] at *
    rw [ih, count_cons]
    by_cases h : p x <;> simp [h] <;> omega

def Large (n : Nat) (sets : List (α → Prop)) : Prop :=
  ∃ l : List α, ∀ m, (∀ x ∈ l, x ∈ m) → n ≤ pairs sets m

def Small (n : Nat) (sets : List (α → Prop)) : Prop :=
  ∀ m : List α, m.Nodup → pairs sets m + sets.length ≤ n

theorem no_large (α : Type) : Large (α := α) 0 [] := ⟨[], fun _ _ => Nat.zero_le _⟩

theorem no_small (α : Type) : Small (α := α) 0 [] := by
  intro m _
  have : pairs [] m = 0 := by clear ‹m.Nodup›; induction m <;> simp_all [pairs, count]
  simp [this]

open Classical in
theorem large {k n sets} (h : AtLeast k p) (rest : Large n sets) : Large (n + k) (p :: sets) := by
  obtain ⟨l, rfl, different, all⟩ := h
  obtain ⟨others, rest⟩ := rest
  refine ⟨l ++ others, fun m sub => ?_⟩
  rw [pairs_cons]
  exact Nat.add_le_add (rest m fun x k => sub x (List.mem_append_right _ k))
    (length_le different fun x k =>
      List.mem_filter.2 ⟨sub x (List.mem_append_left _ k), decide_eq_true (all x k)⟩)

open Classical in
theorem small {k n sets} (h : ¬AtLeast k p) (rest : Small n sets) : Small (n + k) (p :: sets) := by
  intro m different
  have := rest m different
  have : ¬k ≤ (m.filter fun x => p x).length := fun le =>
    h (at_least le (different.filter _) fun x k => of_decide_eq_true (List.mem_filter.1 k).2)
  rw [pairs_cons, List.length_cons]
  omega

theorem large_plain {n sets} (h : ∃ x, p x) (rest : Large n sets) : Large (n + 1) (p :: sets) :=
  h.elim fun x w => large ⟨[x], rfl, by simp, by simpa using w⟩ rest

theorem small_plain {n sets} (h : ¬∃ x, p x) (rest : Small n sets) : Small (n + 1) (p :: sets) :=
  small (fun ⟨l, size, _, all⟩ => match l, size with | [x], _ => h ⟨x, all x (by simp)⟩) rest

theorem without_repeats : ∀ l : List α, ∃ m : List α, m.Nodup ∧ ∀ x ∈ l, x ∈ m
  | [] => ⟨[], .nil, fun _ h => h⟩
  | x :: l => by
    have ⟨m, different, sub⟩ := without_repeats l
    by_cases h : x ∈ m
    · exact ⟨m, different, List.forall_mem_cons.2 ⟨h, sub⟩⟩
    · exact ⟨x :: m, List.nodup_cons.2 ⟨h, different⟩,
        List.forall_mem_cons.2 ⟨.head _, fun y k => .tail _ (sub y k)⟩⟩

theorem counting {k n} {ps qs : List (α → Prop)} (h : Large k ps) (few : Small n qs)
    (lt : Nat.ble (n + 1) (k + qs.length) = true) :
    ∃ x, Excess (ps.map (· x)) (qs.map (· x)) := by
  refine suppose fun none => ?_
  have le (m : List α) : pairs ps m ≤ pairs qs m := by
    induction m with
    | nil => exact Nat.le_refl _
    | cons x m ih => exact Nat.add_le_add (Nat.le_of_not_lt fun lt => none ⟨x, excess lt⟩) ih
  have ⟨l, h⟩ := h
  have ⟨m, different, sub⟩ := without_repeats l
  have := h m sub
  have := few m different
  have := le m
  have := Nat.le_of_ble_eq_true lt
  omega
