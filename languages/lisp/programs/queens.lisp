; Counts the ways to place n queens, by the generate and test of workloads/queens.c. gclab defines n.
; A queen is the list (row column), and a board is a list of queens, the newest first.

(define (attacks? a b)
  (let ((down (- (car a) (car b)))
        (across (- (car (cdr a)) (car (cdr b)))))
    (or (= across 0) (= across down) (= across (- down)))))

(define (safe? queen board)
  (or (null? board)
      (and (not (attacks? queen (car board)))
           (safe? queen (cdr board)))))

(define (try-columns row column board solutions)
  (if (> column n)
      solutions
      (let ((next (cons (list row column) board)))
        (try-columns row (+ column 1) board
                     (if (safe? (car next) board)
                         (+ solutions (solve (+ row 1) next))
                         solutions)))))

(define (solve row board)
  (if (> row n) 1 (try-columns row 1 board 0)))

(print (solve 1 nil))
