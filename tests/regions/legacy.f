C     Labelled loops, COMMON and implicit types.
      PROGRAM LEGACY
      IMPLICIT INTERVAL (A-H, O-Z)
      DIMENSION A(8,8), B(8)
      INTERVAL S PARE
      NAME LIST /KEPT/ S PARE
      COMMON /WORK/ SUM, W(8), K
      F(X, I) = X/I + SUM
      DO 10 J = 1, 8
        B(J) = 1D0/J
      DO 10 I = 1, 8
   10   A(I,J) = (I - 2*J + 0.5)/(I + J)
      SUM = 0
      PRINT *
      DO 40 K = 1, 7  ! region
        IF (A(K,K) .GT. 5) GO TO 40
        DO 30 J = K + 1, 8
          T = A(K,J)/A(K,K)
          DO 30 I = K + 1, 8
            IF (I .EQ. J + 1) GOTO 30
            A(I,J) = A(I,J) - T*A(I,K)
   30   CONTINUE
        W(K) = F(B(K), K)
        SUM = SUM + W(K)
   40 CONTINUE
      PRINT *, I, J, K, T
      DO 45 I = 1, 8
        IF (I .EQ. 2) GO TO 44
        SUM = SUM/3
   44   SUM = SUM + 1
   45 CONTINUE
      PRINT *
      DO 46 I = 1, 8  ! region
        FIRST = B(I)*I
        SPARE = FIRST/3
        LAST = I
   46 CONTINUE
      WRITE (*, KEPT)
      DO 47 L = 1, 8  ! region
   47 SUM = SUM/3 + FIRST*LAST
      PRINT *
      DO 50 I = 1, 8  ! region
        SUM = SUM*B(I) + A(I,I)
        IF (I .EQ. 5) GO TO 60
   50 CONTINUE
   60 CALL REPORT(A, I)
      END

      SUBROUTINE REPORT(A, I)
      INTERVAL A(64), TOTAL, W
      COMMON /WORK/ TOTAL, W(8), K
      PRINT *, A, TOTAL, (W(J), J = 1, 7), K, I
      END
