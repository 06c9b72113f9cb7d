C     GAUSSIAN ELIMINATION BY COLUMNS, WITHOUT PIVOTING.
      SUBROUTINE LU(A, LDA, N)
      INTEGER LDA, N, I, J, K
      INTERVAL A(LDA, *), T
      DO 40 K = 1, N - 1
         DO 10 I = K + 1, N
            A(I, K) = A(I, K)/A(K, K)
   10    CONTINUE
         DO 30 J = K + 1, N
            T = A(K, J)
            DO 20 I = K + 1, N
               A(I, J) = A(I, J) - T*A(I, K)
   20       CONTINUE
   30    CONTINUE
   40 CONTINUE
      RETURN
      END
