;;; test.el --- Tries the set-up with the `subcert' that is on PATH  -*- lexical-binding: t -*-

;;; Commentary:

;; The script `test' beside this file runs them.

;;; Code:

(require 'ert)
(package-initialize)
(require 'eglot)
(require 'subml-mode)

(defun subml-test-visit (name text body)
  "Call BODY in a new file NAME with TEXT, beside a project \"mes thèses\"."
  (let* ((folder (make-temp-file "subcert" t))
         (default-directory (file-name-as-directory folder))
         (coding-system-for-write 'utf-8-unix))
    (unwind-protect
        (progn
          (make-directory "mes thèses/lists" t)
          (write-region "" nil "mes thèses/subcert.toml")
          (write-region "" nil "mes thèses/base.typ")
          (write-region text nil name)
          (with-current-buffer (find-file-noselect name)
            (funcall body)))
      (delete-directory folder t))))

(defun subml-test-await-marks (expected)
  "Wait until the texts that have diagnostics are EXPECTED."
  (let ((marks (lambda ()
                 (mapcar (lambda (it) (buffer-substring-no-properties (flymake-diagnostic-beg it) (flymake-diagnostic-end it)))
                         (flymake-diagnostics))))
        (deadline (+ (float-time) 60)))
    ;; A batch has no command loop, and is never idle.
    (run-hooks 'post-command-hook)
    (eglot--signal-textDocument/didChange)
    (flymake-start)
    (while (and (not (equal (funcall marks) expected)) (< (float-time) deadline))
      (accept-process-output nil 0.05)
      (flymake-start))
    (should (equal (funcall marks) expected))))

(ert-deftest subml-a-file-of-a-project-is-checked-and-mended ()
  (subml-test-visit
   "mes thèses/lists/a.typ" "val length = {}\n(* 😀 字\t*) eval lenght\n"
   (lambda ()
     (subml-test-await-marks '("lenght"))
     (search-forward "lenght")
     (insert " absent")
     (replace-string-in-region "lenght" "length" (point-min))
     (subml-test-await-marks '("absent"))
     (goto-char (point-max))
     (search-backward "length")
     (xref-find-definitions "length")
     (should (= (point) 5)))))

(ert-deftest subml-any-other-file-is-checked-only-on-request ()
  (subml-test-visit
   "thesis.typ" "eval absent\n"
   (lambda ()
     (should-not (eq major-mode 'subml-mode))
     (subml-mode)
     (subml-test-await-marks '("absent")))))

(ert-deftest subml-a-sign-is-completed ()
  (subml-test-visit
   "mes thèses/a.typ" "eval absent\n"
   (lambda ()
     (subml-test-await-marks '("absent"))
     (goto-char (point-max))
     (insert "check \\fora")
     (completion-at-point)
     (should (equal (thing-at-point 'line t) "check ∀")))))

(ert-deftest subml-an-unsaved-import-is-seen-from-another-folder ()
  (subml-test-visit
   "mes thèses/lists/a.typ" "import \"../base.typ\"\neval one\n"
   (lambda ()
     (subml-test-await-marks '("one"))
     (with-current-buffer (find-file-noselect "../base.typ")
       (insert "val one = absent")
       (subml-test-await-marks '("absent")))
     (subml-test-await-marks '("\"../base.typ\"")))))

(defun subml-test-faces (text faces)
  "Require each string of FACES, in turn, to end with its face in TEXT."
  ;; With no file, no server is left waiting to start.
  (with-temp-buffer
    (save-excursion (insert text))
    (subml-mode)
    (font-lock-ensure)
    (dolist (pair faces)
      (search-forward (car pair))
      (should (eq (get-text-property (1- (point)) 'face) (cdr pair))))))

(ert-deftest subml-comments-nest ()
  (subml-test-faces
   "(* a (* b *) val *) val f = λx.fun y → (x)\n"
   '(("val" . font-lock-comment-face) ("val" . font-lock-keyword-face))))

(ert-deftest subml-a-quote-in-a-character-opens-no-string ()
  (subml-test-faces
   "val f x' = ['\"', '\\''] val g = x'\n"
   '(("\"" . font-lock-string-face) ("val" . font-lock-keyword-face))))

;;; test.el ends here
