C     FORTRAN 77 HABITS, WITH SEQUENCE NUMBERS.
      PROGRAM LEGACY                                                    LEG00010
      IMPLICIT INTERVAL (X-Z), DOUBLE PRECISION (D)                     LEG00020
      PARAMETER (N = 20, XTENTH = 0.1)
      DIMENSION XV(N), YV(N), DV(2*N), ZV(N)
      INTERVAL SECOND, APPLY
      EXTERNAL SECOND
      CHARACTER*80 TEXT
      COMMON /BLOCK/ XC, K
      EQUIVALENCE (XV, DV), (YV(2), ZV(1))
      SAVE XS
      DATA XS, J /0.1, 4HA'B!/
      XPOLY(X, D) = X**2 + D
     &   + 0.1
      DO 10 I = 1, N
      DO 10 L = 1, 2
         IF (L .EQ. 2) GO TO 10
         XV(I) = I
   10 YV(I) = X TENTH
      IF (DV(5) .NE. 3 .OR. DV(6) .NE. 3) STOP 1
      IF (XS .SNE. XTENTH .OR. XC .SNE. (<0.3>) .OR. K .NE. 2) STOP 2
      IF (XPOLY(XV(2), 1D0) .SNE. 5 + XTENTH) STOP 3                    LEG00030
      DO 20 I = 1, N - 1
         ZV(I) = YV(I)*XV(2) + YV(I)
   20 CONTINUE
      IF (YV(N) .SNE. YV(N-1)*2 + YV(N-1)) STOP 4
      IF (APPLY(SECOND, XV) .SNE. (<2>)) STOP 5
      DO 30 I = 1, 3
         IF (I .EQ. 2) GO TO 30
         XC = 0
   30 XV = XV*XV + 1
      IF (XV(1) .NE. 26) STOP 6
      IF (XV(1) + XV(2) + XV(3) + XV(4) + XV(5) + XV(6) .GT. 0.1) TEXT =
     &'A LONG STRING, WHICH RUNS PAST THE END OF ITS LINE, AND HAS NO GA
     &P IN IT'
      IF (TEXT(64:72) .NE. 'GAP IN IT') STOP 7
      CALLRANDOM_NUMBER(XC)
      IF (.NOT. (XC .SB. (<0,1>))) STOP 8
      CALL OTHER(XC)
      IF (XC .SNE. DSQRT(2D0) + (<0>)) STOP 9
      FORALL (I = 1:2) XV(I) = -0.1*I
      IF (XV(2) .SNE. -2*XTENTH) STOP 10
      PRINT '(A)', '10 passed'
      END
      BLOCK DATA
      INTERVAL C
      COMMON /BLOCK/ C, K
      DATA C, K /0.3, 2/
      END
      INTERVAL FUNCTION SECOND(X)
      INTERVAL X(*)
      SECOND = X(2)
      END
      FUNCTION APPLY(F, X)
      INTERVAL APPLY, F, X(*)
      APPLY = F(X)
      END
      SUBROUTINE FIRST(X)
      INTERVAL X
      X = 1
      RETURN
      ENTRY OTHER(X)
      X = 2
      X = DSQRT(X)
      END
